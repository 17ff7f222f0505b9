#pragma once

#include <cstddef>

namespace gibbsflow {

/// Four doubles that are added and multiplied together, and may lie anywhere in an array of doubles.
/// Sums are written with these, in several chains, because a compiler keeps one chain and waits on each addition.
struct [[gnu::packed, gnu::may_alias]] Lanes {
  using Vector [[gnu::vector_size(32)]] = double;
  Vector values;

  static Lanes& at(double* first) {
    return *reinterpret_cast<Lanes*>(first);
  }
  static const Lanes& at(const double* first) {
    return *reinterpret_cast<const Lanes*>(first);
  }
};

/// Σ term(i) for i below `count`, where `fourTerms(i, sum)` adds those from i to i + 3 to the lanes of `sum`.
template <typename FourTerms, typename Term>
[[gnu::always_inline]] inline double sumOf(std::size_t count, FourTerms fourTerms, Term term) {
  Lanes::Vector a{};
  Lanes::Vector b{};
  Lanes::Vector c{};
  Lanes::Vector d{};
  std::size_t i = 0;
  for (; i + 16 <= count; i += 16) {
    fourTerms(i, a);
    fourTerms(i + 4, b);
    fourTerms(i + 8, c);
    fourTerms(i + 12, d);
  }
  for (; i + 4 <= count; i += 4) fourTerms(i, a);
  double rest = 0;
  for (; i < count; ++i) rest += term(i);
  a = (a + b) + (c + d);
  return (a[0] + a[1]) + (a[2] + a[3]) + rest;
}

[[gnu::always_inline]] inline double inlineDot(const double* x, const double* y, std::size_t count) {
  return sumOf(
      count, [=](std::size_t i, Lanes::Vector& total) { total += Lanes::at(x + i).values * Lanes::at(y + i).values; },
      [=](std::size_t i) { return x[i] * y[i]; });
}

}  // namespace gibbsflow
