// Our trigonometry against the C library's, whose names in parentheses escape the macros.
#include "geometry/vec.h"
#include "support/harness.h"

#include <float.h>

static void assert_close(double ours, double theirs) { assert_near(ours, theirs, 4 * DBL_EPSILON * fabs(theirs)); }

static void it_agrees_with_the_c_library_to_the_last_bits(void **state) {
    (void)state;
    for (int step = -20000; step <= 20000; step++) {
        double angle = radians(step / 10.0), x = (cos)(angle), y = (sin)(angle);
        assert_close(sin(angle), y);
        assert_close(cos(angle), x);
        assert_close(sin(1000 * angle), (sin)(1000 * angle));
        assert_close(tan(angle), (tan)(angle));
        assert_close(atan2(3 * y, x), (atan2)(3 * y, x));
        assert_close(atan(angle), (atan)(angle));
        assert_close(asin(y), (asin)(y));
        assert_close(acos(x), (acos)(x));
        assert_close(hypot(x, angle), (hypot)(x, angle));
    }
}

static void zeros_and_infinities_give_what_the_c_library_gives(void **state) {
    (void)state;
    const double values[] = {0.0, -0.0, 1, -1, INFINITY, -INFINITY};
    for (int i = 0; i < 6; i++)
        for (int k = 0; k < 6; k++) assert_close(atan2(values[i], values[k]), (atan2)(values[i], values[k]));
    assert_true(isnan(sin(INFINITY)) && isnan(cos(NAN)) && isnan(atan2(NAN, 1)) && isnan(asin(2)));
    assert_near(square(sin(1e300)) + square(cos(1e300)), 1, 1e-15);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(it_agrees_with_the_c_library_to_the_last_bits),
        TEST(zeros_and_infinities_give_what_the_c_library_gives),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
