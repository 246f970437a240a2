// Marks a function whose loops gain from wide vector instructions. It is compiled for each width, and the processor's
// own form is chosen when the program starts. All give the same result, since no operations are fused or reordered.
#pragma once

#if defined(__x86_64__) && defined(__gnu_linux__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__) &&          \
    !defined(__SANITIZE_THREAD__)
#define VECTORIZED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define VECTORIZED
#endif

// Stands before a short loop of fixed length, which gcc would otherwise unroll and leave scalar.
#if defined(_OPENMP) && !defined(__clang__)
#define EACH_LANE _Pragma("omp simd")
#else
#define EACH_LANE
#endif
