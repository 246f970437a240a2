// Each function brings its argument near zero, and sums Taylor's series there until the terms are below the last bit.
#include "geometry/trig.h"

#include "geometry/vec.h"

// π/2 in three parts. The first two have 33 bits, so their products with a count of quarter turns are exact (Cody and
// Waite, 1980).
static const double QUARTER_TURN[] = {0x1.921fb544p+0, 0x1.0b4611a6p-34, 0x1.3198a2e037073p-69};
static const double MAX_ANGLE = 0x1p20;

static const double SINE_TERMS[] = {-1.0 / 6,        1.0 / 120,        -1.0 / 5040,          1.0 / 362880,
                                    -1.0 / 39916800, 1.0 / 6227020800, -1.0 / 1307674368000, 1.0 / 355687428096000};
static const double COSINE_TERMS[] = {-1.0 / 2,       1.0 / 24,        -1.0 / 720,         1.0 / 40320,
                                      -1.0 / 3628800, 1.0 / 479001600, -1.0 / 87178291200, 1.0 / 20922789888000};
static const double ARCTANGENT_TERMS[] = {-1.0 / 3, 1.0 / 5, -1.0 / 7, 1.0 / 9, -1.0 / 11, 1.0 / 13};
static const double ARCTANGENTS_OF_EIGHTHS[] = {0.0,
                                                0.12435499454676144,
                                                0.24497866312686414,
                                                0.35877067027057225,
                                                0.4636476090008061,
                                                0.5585993153435624,
                                                0.6435011087932844,
                                                0.7188299996216245,
                                                0.7853981633974483};

// Returns terms[0] x² + terms[1] x⁴ + ..., for an even count of terms.
static inline double even_series(const double *terms, int count, double x) {
    double x2 = x * x, x4 = x2 * x2, sum = terms[count - 2] + terms[count - 1] * x2;
    for (int k = count - 4; k >= 0; k -= 2) sum = terms[k] + terms[k + 1] * x2 + sum * x4;
    return sum * x2;
}

static double sine_ahead(double angle, unsigned quarter_turns) {
    if (!(fabs(angle) < MAX_ANGLE)) angle = fmod(angle, 2 * PI);
    if (isnan(angle)) return angle;
    int turns = (int)(angle * (2 / PI) + copysign(0.5, angle));
    double rest = angle - turns * QUARTER_TURN[0] - turns * QUARTER_TURN[1] - turns * QUARTER_TURN[2];
    unsigned quadrant = (unsigned)turns + quarter_turns;
    double value =
        quadrant & 1 ? 1 + even_series(COSINE_TERMS, 8, rest) : rest + rest * even_series(SINE_TERMS, 8, rest);
    return quadrant & 2 ? -value : value;
}

double trig_sin(double angle) { return sine_ahead(angle, 0); }

double trig_cos(double angle) { return sine_ahead(angle, 1); }

double trig_atan2(double y, double x) {
    if (isnan(x) || isnan(y)) return x + y;
    double across = fabs(x), up = fabs(y);
    double slope = across == up ? (double)(up > 0) : min(across, up) / max(across, up);
    int eighths = ((int)(16 * slope) + 1) / 2;
    double rest = (8 * slope - eighths) / (8 + slope * eighths);
    double angle = ARCTANGENTS_OF_EIGHTHS[eighths] + (rest + rest * even_series(ARCTANGENT_TERMS, 6, rest));
    if (up > across) angle = PI / 2 - angle;
    return copysign(signbit(x) ? PI - angle : angle, y);
}
