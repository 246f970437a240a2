// Lanczos's method in the inner product of the stiffness, with full reorthogonalisation. A round pot has many modes at
// nearly one load, which would stall the power method.
#include "collapse/lanczos.h"

#include "geometry/vec.h"

#include <stdint.h>

enum { MIN_STEPS = 10, MAX_STEPS = 200 };
// Of the residual, as a share of the value. The value's own error is no more, and usually near the square of it.
static const double TOLERANCE = 0.02;

typedef struct {
    double diagonal[MAX_STEPS], beside[MAX_STEPS]; // beside[i] joins i and i + 1
    int size;
} Tridiagonal;

// Factors shift - matrix, and returns whether that is positive definite: whether the shift is above every eigenvalue.
static bool factor_shifted(const Tridiagonal *matrix, double shift, double *pivots) {
    for (int i = 0; i < matrix->size; i++) {
        pivots[i] = shift - matrix->diagonal[i] - (i ? square(matrix->beside[i - 1]) / pivots[i - 1] : 0);
        if (!(pivots[i] > 0)) return false;
    }
    return true;
}

// By bisection, and then one step of inverse iteration. No entry of the vector is negative, so any flat start will do.
static double top_eigenpair(const Tridiagonal *matrix, double *vector) {
    double pivots[MAX_STEPS] = {0}, bound = 1e-100, norm = 0;
    for (int i = 0; i < matrix->size; i++) bound = max(bound, 2 * fabs(matrix->diagonal[i]) + 4 * matrix->beside[i]);
    double lo = -2 * bound, hi = 2 * bound;
    for (int step = 0; step < 40; step++) *(factor_shifted(matrix, (lo + hi) / 2, pivots) ? &hi : &lo) = (lo + hi) / 2;
    factor_shifted(matrix, hi + 1e-12 * bound, pivots);
    for (int i = 0; i < matrix->size; i++)
        vector[i] = bound + (i ? matrix->beside[i - 1] / pivots[i - 1] * vector[i - 1] : 0);
    for (int i = matrix->size - 1; i >= 0; i--) {
        vector[i] = (vector[i] + (i + 1 < matrix->size ? matrix->beside[i] * vector[i + 1] : 0)) / pivots[i];
        norm += square(vector[i]);
    }
    for (int i = 0; i < matrix->size; i++) vector[i] /= sqrt(norm);
    return hi;
}

static double *multiply(Arena *arena, const SparseMatrix *matrix, const double *x) {
    double *y = NEW(arena, double, matrix->size);
    for (int column = 0; column < matrix->size; column++) {
        int diagonal = matrix->first[column + 1] - 1;
        double sum = matrix->values[diagonal] * x[column];
        for (int k = matrix->first[column]; k < diagonal; k++) {
            sum += matrix->values[k] * x[matrix->rows[k]];
            y[matrix->rows[k]] += matrix->values[k] * x[column];
        }
        y[column] += sum;
    }
    return y;
}

// The size is even, and two sums run twice as fast as one.
static double dot(const double *a, const double *b, int size) {
    double even = 0, odd = 0;
    for (int i = 0; i < size; i += 2) even += a[i] * b[i], odd += a[i + 1] * b[i + 1];
    return even + odd;
}

static void add_scaled(double *restrict sum, const double *restrict more, double factor, int size) {
    for (int i = 0; i < size; i++) sum[i] += factor * more[i];
}

// A start with a share of every mode.
static double *scattered_forces(Arena *arena, int size) {
    double *forces = NEW(arena, double, size);
    uint32_t state = 1;
    for (int i = 0; i < size; i++) forces[i] = (state = state * 1664525 + 1013904223) / 4294967296.0 - 0.5;
    return forces;
}

bool greatest_eigenvalue(const Task *task, const SparseFactor *stiffness, const SparseMatrix *softening,
                         double negligible, double *value, double *mode) {
    int size = softening->size;
    double *shapes[MAX_STEPS], *forces[MAX_STEPS]; // the basis, and the stiffness times each
    double weights[MAX_STEPS], *force = scattered_forces(task->arena, size);
    Tridiagonal reduced = {0};
    for (int step = 0; step < MAX_STEPS; step++) {
        for (int i = step - 1; i >= 0; i--) add_scaled(force, forces[i], -dot(force, shapes[i], size), size);
        double *shape = COPY(task->arena, double, force, size);
        sparse_solve(stiffness, shape);
        double length = sqrt(max(0, dot(shape, force, size)));
        if (step) {
            reduced.beside[step - 1] = length;
            *value = top_eigenpair(&reduced, weights);
            double allowed = TOLERANCE * max(*value, negligible);
            if (!isfinite(*value) || !isfinite(length)) return false;
            if (step >= MIN_STEPS ? length * weights[step - 1] < allowed : length < 1e-6 * allowed) {
                for (int i = 0; i < step; i++) add_scaled(mode, shapes[i], weights[i], size);
                return true;
            }
        }
        for (int i = 0; i < size; i++) shape[i] /= length, force[i] /= length;
        shapes[step] = shape, forces[step] = force;
        force = multiply(task->arena, softening, shape);
        reduced.diagonal[reduced.size++] = dot(force, shape, size);
        task_poll(task);
    }
    return false;
}
