// One evaluator, shared by many threads.  c++ -pthread threads.cpp $(pkg-config --cflags --libs hardyz)
#include <hardyz.h>

#include <cstdio>
#include <future>
#include <memory>
#include <stdexcept>
#include <vector>

static void check(hardyz_status status) {
    if (status != HARDYZ_OK) throw std::runtime_error(hardyz_last_error());
}

int main() {
    hardyz_evaluator *raw;
    check(hardyz_evaluator_new(nullptr, &raw));
    std::unique_ptr<hardyz_evaluator, void (*)(hardyz_evaluator *)> evaluator(raw, hardyz_evaluator_free);

    auto values = [&] {
        std::vector<double> found;
        for (double t = 1e16; t >= 10; t /= 10) {
            hardyz_value value;
            check(hardyz_z(evaluator.get(), hardyz_double(t), &value));
            found.push_back(value.z);
        }
        return found;
    };
    std::vector<std::future<std::vector<double>>> threads;
    for (int i = 0; i < 32; i++) threads.push_back(std::async(std::launch::async, values));
    const std::vector<double> expected = values();
    for (auto &thread : threads) {
        if (thread.get() != expected) return 1;
    }
    std::printf("32 threads agree: Z(1e12) = %.11f\n", expected[4]);
}
