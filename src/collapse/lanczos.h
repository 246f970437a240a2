// The buckling eigenproblem.
#pragma once

#include "base/task.h"
#include "collapse/eigen.h"

// Finds the greatest μ with softening · mode = μ · stiffness · mode: the load as a share of that which buckles.
// A μ below `negligible` is found only roughly. Returns false if the search does not settle.
bool greatest_eigenvalue(const Task *task, const SparseFactor *stiffness, const SparseMatrix *softening,
                         double negligible, double *value, double *mode);
