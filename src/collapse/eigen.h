// The little of Eigen that we use, as C: a fill-reducing order, and sparse LDLᵀ.
#pragma once

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

// The upper triangle of a symmetric matrix, by columns. Rows rise within a column, so the diagonal comes last.
typedef struct {
    int size;
    int *first; // for each column, where its entries begin; one more ends the last
    int *rows;
    double *values;
} SparseMatrix;

// Lists the columns in approximate minimum degree order, from the pattern alone. Returns false when memory is short.
bool sparse_order(const SparseMatrix *matrix, int *order);

typedef struct SparseFactor SparseFactor;

// Eliminates the columns in the order that they have. Returns NULL when memory is short. The factor is no arena's.
SparseFactor *sparse_factor(const SparseMatrix *matrix);
bool sparse_is_positive_definite(const SparseFactor *factor);
// Turns a right-hand side into the solution.
void sparse_solve(const SparseFactor *factor, double *vector);
void sparse_free(SparseFactor *factor);

#ifdef __cplusplus
}
#endif
