#pragma once

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

#define TEST(name) static void name(void **state __attribute__((unused)))

/* cmocka's own assertions leave by longjmp, which the analyzer cannot see. */
#define REQUIRE(condition)                                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fail_msg("%s", #condition);                                                            \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

/* cmocka compares floats only, and lets a NaN pass. */
#define REQUIRE_NEAR(actual, expected, tolerance)                                                  \
    do {                                                                                           \
        double found = (actual), wanted = (expected);                                              \
        if (!(fabs(found - wanted) <= (tolerance) * (1 + fabs(wanted))))                           \
            fail_msg("%s is %.17g, not %.17g", #actual, found, wanted);                            \
    } while (0)
