#pragma once

#include <span>

#include "core/base/numerics/matrix.hpp"

/// Compiles a function twice and picks one when the program starts, so that packages run on any x86-64.
#if defined(__x86_64__) && defined(__GNUC__) && !defined(__clang__) && defined(__linux__) && \
    !defined(__SANITIZE_THREAD__)
#define GIBBSFLOW_VECTORISED __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define GIBBSFLOW_VECTORISED
#endif

// The loops in which a solve spends its time.
namespace gibbsflow {

/// target += factor · source
void addScaled(std::span<double> target, double factor, std::span<const double> source);

void scale(std::span<double> values, double factor);

double sum(std::span<const double> values);

double dot(std::span<const double> a, std::span<const double> b);

/// target += factor · Σ weights[k] · (row firstRow + k of the matrix)
void addRows(std::span<double> target, std::span<const double> weights, const Matrix& matrix, std::size_t firstRow,
             double factor = 1);

}  // namespace gibbsflow
