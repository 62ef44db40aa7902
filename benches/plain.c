/* The Riemann-Siegel formula as a plain loop over libm, with its first correction.
 * Usage: plain T. Prints Z(T), and the best time in seconds. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double z(double t) {
    double root = sqrt(t / (2 * M_PI)), theta = t * log(root) - t / 2 - M_PI / 8 + 1 / (48 * t), sum = 0;
    long last = (long)root;
    for (long n = 1; n <= last; n++) sum += cos(theta - t * log(n)) / sqrt(n);
    double p = root - last;
    return 2 * sum + (last % 2 ? 1 : -1) * cos(2 * M_PI * (p * p - p - 1.0 / 16)) / cos(2 * M_PI * p) / sqrt(root);
}

int main(int count, char **arguments) {
    if (count != 2) return 2;
    volatile double t = atof(arguments[1]), value;
    double best = INFINITY, spent = 0;
    while (spent < 0.3) {
        struct timespec start, end;
        clock_gettime(CLOCK_MONOTONIC, &start);
        value = z(t);
        clock_gettime(CLOCK_MONOTONIC, &end);
        double seconds = (end.tv_sec - start.tv_sec) + 1e-9 * (end.tv_nsec - start.tv_nsec);
        best = fmin(best, seconds);
        spent += seconds;
    }
    printf("%.17g %g\n", value, best);
}
