// Hands matrices to Eigen. Only its parts under the Mozilla Public License are used.
#include "collapse/eigen.h"

#define EIGEN_MPL2_ONLY
#define EIGEN_DONT_PARALLELIZE
#define EIGEN_NO_DEBUG
#include <eigen3/Eigen/SparseCholesky>
#include <memory>
#include <new>

namespace {

using Matrix = Eigen::SparseMatrix<double>;

Matrix matrix_of(const SparseMatrix *matrix) {
    return Eigen::Map<const Matrix>(matrix->size, matrix->size, matrix->first[matrix->size], matrix->first,
                                    matrix->rows, matrix->values);
}

// A pivot this small beside its diagonal entry is rounding noise: the matrix is singular.
const double MIN_PIVOT = 1e-13;

} // namespace

struct SparseFactor {
    Eigen::SimplicialLDLT<Matrix, Eigen::Upper, Eigen::NaturalOrdering<int>> ldlt;
    Eigen::VectorXd pivots;
    bool positive = false;
};

bool sparse_order(const SparseMatrix *matrix, int *order) {
    try {
        Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int> permutation;
        const Matrix upper = matrix_of(matrix);
        Eigen::AMDOrdering<int>()(upper.selfadjointView<Eigen::Upper>(), permutation);
        for (int i = 0; i < matrix->size; i++) order[i] = permutation.indices()[i];
        return true;
    } catch (const std::bad_alloc &) {
        return false;
    }
}

SparseFactor *sparse_factor(const SparseMatrix *matrix) {
    try {
        std::unique_ptr<SparseFactor> factor(new SparseFactor);
        factor->ldlt.compute(matrix_of(matrix));
        factor->positive = factor->ldlt.info() == Eigen::Success;
        if (factor->positive) factor->pivots = factor->ldlt.vectorD();
        for (int i = 0; factor->positive && i < matrix->size; i++)
            factor->positive = factor->pivots[i] > MIN_PIVOT * matrix->values[matrix->first[i + 1] - 1];
        return factor.release();
    } catch (const std::bad_alloc &) {
        return nullptr;
    }
}

bool sparse_is_positive_definite(const SparseFactor *factor) { return factor->positive; }

// In place, so that it allocates nothing and cannot fail.
void sparse_solve(const SparseFactor *factor, double *vector) {
    Eigen::Map<Eigen::VectorXd> x(vector, factor->pivots.size());
    factor->ldlt.matrixL().solveInPlace(x);
    x.array() /= factor->pivots.array();
    factor->ldlt.matrixU().solveInPlace(x);
}

void sparse_free(SparseFactor *factor) { delete factor; }
