#include "model/problem.h"
#include "testing.h"

static int counted_square(void *calls, const double *x, double *value, double *gradient) {
    ++*(int64_t *)calls;
    *value = x[0] * x[0];
    gradient[0] = 2 * x[0];
    return 0;
}

static void differences_count_every_call(void **state) {
    (void)state;
    int64_t calls = 0;
    double x = 3, hessian = 0, work[3];
    struct callback callback = {.value = counted_square, .user = &calls};
    int64_t counted = callback_hessian(&callback, 1, &x, &hessian, work);
    assert_int_equal(counted, calls);
    assert_true(fabs(hessian - 2) < 1e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(differences_count_every_call)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
