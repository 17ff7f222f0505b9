#include "units/distributions/distributions.hpp"

#include <cmath>
#include <numbers>

#include "units/distributions/measured.hpp"

namespace gibbsflow {
namespace {

double readMedian(Parameters& in) {
  return in.number(Number("d50", dim::size, "Size that half of the mass is finer than").above(0).example(70));
}

PassingFunction lognormal(Parameters& in) {
  const double d50 = readMedian(in);
  const double sigma =
      in.number(Number("sigma", dim::none, "Geometric standard deviation, d84/d50").above(1).example(1.5));
  return [=](double size) { return std::erfc(-std::log(size / d50) / std::log(sigma) / std::numbers::sqrt2) / 2; };
}

/// passing = 1 − exp(−ln 2 · (L/d50)^sharpness)
PassingFunction rosinRammler(Parameters& in) {
  const double d50 = readMedian(in);
  const double sharpness =
      in.number(Number("sharpness", dim::none, "Exponent; larger is narrower").above(0).example(3));
  return [=](double size) { return -std::expm1(-std::numbers::ln2 * std::pow(size / d50, sharpness)); };
}

constexpr Model<PassingFunction> models[]{
    {"lognormal", "Normal in the logarithm of size", lognormal},
    {"rosin_rammler", "1 − exp(−ln 2 · (L/d50)^sharpness) passes", rosinRammler, "Rosin–Rammler"},
    {"table", "Sizes with shares, or with cumulative passing or retained", readSizeTable},
    {"file", "An instrument's export or a sieve sheet", readSizeFile},
};

}  // namespace

PassingFunction readDistribution(Parameters& in) {
  return in.model(models);
}

}  // namespace gibbsflow
