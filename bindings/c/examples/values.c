/* Values, zeros and the raw loops.  cc values.c $(pkg-config --cflags --libs hardyz) */
#include <hardyz.h>
#include <stdio.h>

int main(void) {
    hardyz_evaluator *evaluator;
    hardyz_options options = {.threads = 1};
    hardyz_value value;
    hardyz_zero zeros[3];
    double sum;

    if (hardyz_evaluator_new(&options, &evaluator) != HARDYZ_OK ||
        hardyz_z(evaluator, hardyz_text("1e12"), &value) != HARDYZ_OK ||
        hardyz_zeros(evaluator, "10^6", 3, zeros) != HARDYZ_OK ||
        hardyz_rs_sum(evaluator, hardyz_pair(1e12, 0.25), 1, 1001, &sum) != HARDYZ_OK) {
        fprintf(stderr, "%s\n", hardyz_last_error());
        hardyz_evaluator_free(evaluator);
        return 1;
    }
    printf("Z(1e12) = %.11f, within %.1e\n", value.z, value.error);
    for (int i = 0; i < 3; i++) {
        printf("zero %s is at %s\n", zeros[i].point.index, zeros[i].point.t);
    }
    printf("the first thousand RS terms at 1e12 + 0.25 add up to %.11f\n", sum);
    hardyz_evaluator_free(evaluator);
    return 0;
}
