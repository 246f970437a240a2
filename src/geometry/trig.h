// Trigonometry that gives the same bits on every system. C libraries differ in the last bit, and on a round pot that
// bit decides between equal choices, so the program and the studio would lay different beads. These use only the
// operations that IEEE 754 rounds exactly, and are good to a few units in the last place.
#pragma once

#include <math.h>

double trig_sin(double angle);
double trig_cos(double angle);
double trig_atan2(double y, double x);

static inline double trig_tan(double angle) { return trig_sin(angle) / trig_cos(angle); }
static inline double trig_atan(double slope) { return trig_atan2(slope, 1); }
static inline double trig_asin(double sine) { return trig_atan2(sine, sqrt((1 - sine) * (1 + sine))); }
static inline double trig_acos(double cosine) { return trig_atan2(sqrt((1 - cosine) * (1 + cosine)), cosine); }
// Unlike the C library's, this overflows past 1e154.
static inline double trig_hypot(double x, double y) { return sqrt(x * x + y * y); }

// They take the usual names, so that no formula reaches the C library's by mistake.
#ifndef __cplusplus
#define sin(angle) trig_sin(angle)
#define cos(angle) trig_cos(angle)
#define tan(angle) trig_tan(angle)
#define asin(sine) trig_asin(sine)
#define acos(cosine) trig_acos(cosine)
#define atan(slope) trig_atan(slope)
#define atan2(y, x) trig_atan2(y, x)
#define hypot(x, y) trig_hypot(x, y)
#endif
