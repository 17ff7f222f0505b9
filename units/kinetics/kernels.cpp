#include "units/kinetics/kernels.hpp"

#include <cmath>

#include "units/kinetics/own_laws.hpp"

namespace gibbsflow {
namespace {

double cube(double x) {
  return x * x * x;
}

double readExponent(Parameters& in, std::string_view key, std::string_view help) {
  return in.number(Number(key, dim::none, help).byDefault(1));
}

Kernel ilievski(Parameters& in) {
  const double m = readExponent(in, "mean_exponent", "m of the mean size: 1 arithmetic, 0 geometric, −1 harmonic");
  return [m](double a, double b) { return 1 / meanSum(a, b, m); };
}

/// A laminar term for pairs inside the smallest eddies, giving way to a turbulent one:
/// λ · ratio · SL³ + (1 − λ) ST²/min(Li, Lj) · max(0, 1 − ST²/max_size²), with λ =
/// 0.5^((SL/transition_size)^sharpness).
Kernel davidRijkeboer(Parameters& in) {
  const double ratio = in.number(Number("ratio", dim::none, "Weight of the laminar term").atLeast(0).example(0.001));
  const double least =
      in.number(Number("min_size", dim::size, "Batchelor's scale: smaller pairs do not join").atLeast(0).byDefault(0));
  const double transition =
      in.number(Number("transition_size", dim::size, "Kolmogorov's scale, where the two terms weigh the same")
                    .above(0)
                    .example(30));
  const double most =
      in.number(Number("max_size", dim::size, "Taylor's scale, where the turbulent term ends").above(0).example(100));
  const double sharpness = in.number(Number("sharpness", dim::none, "Of the transition").above(0).example(3));
  const double laminarExponent = readExponent(in, "laminar_exponent", "m of the pair's size SL in the laminar term");
  const double turbulentExponent =
      readExponent(in, "turbulent_exponent", "m of the pair's size ST in the turbulent term");
  return [=](double a, double b) {
    const double laminar = meanSum(a, b, laminarExponent);
    const double turbulent = meanSum(a, b, turbulentExponent);
    if (laminar < least) return 0.0;
    const double share = std::exp2(-std::pow(laminar / transition, sharpness));
    return share * ratio * cube(laminar) +
           (1 - share) * turbulent * turbulent / b * std::fmax(0, 1 - turbulent * turbulent / (most * most));
  };
}

struct Term {
  enum Function : std::size_t { sum, difference, product, max, min, mean };

  explicit Term(Parameters& in)
      : function(static_cast<Function>(in.choice("function", "f, of the two sizes in metres",
                                                 {{"sum", "Li^m + Lj^m"},
                                                  {"difference", "abs(Li^m − Lj^m)"},
                                                  {"product", "(Li Lj)^m"},
                                                  {"max", "The larger size, to the power m"},
                                                  {"min", "The smaller size, to the power m"},
                                                  {"mean", "((Li^m + Lj^m)/2)^(1/m)"}},
                                                 true))),
        m(readExponent(in, "m", "Exponent inside f")),
        a(in.number(Number("a", dim::none, "Multiplier").byDefault(1))),
        b(in.number(Number("b", dim::none, "Divisor of f").byDefault(1))),
        n(readExponent(in, "n", "Exponent of f/b")),
        c(in.number(Number("c", dim::none, "Added constant").byDefault(0))),
        divide(in.flag("divide", "Divide by this term instead of multiplying", false)) {}

  double sizeFunction(double larger, double smaller) const {
    if (function == mean) return meanSum(larger, smaller, m) / 2;
    const double x = m == 1 ? larger : std::pow(larger, m);
    const double y = m == 1 ? smaller : std::pow(smaller, m);
    const double values[]{x + y, std::abs(x - y), x * y, x, y};
    return values[function];
  }

  double operator()(double larger, double smaller) const {
    const double value = a * std::pow(sizeFunction(larger, smaller) / b, n) + c;
    return divide ? 1 / value : value;
  }

  Function function;
  double m;
  double a;
  double b;
  double n;
  double c;
  bool divide;
};

Kernel builder(Parameters& in) {
  std::vector<Term> terms;
  for (Parameters& term : in.groups("terms", "Factors of the kernel, each a (f/b)^n + c, with sizes in metres", true))
    terms.emplace_back(term);
  return [terms](double a, double b) {
    double product = 1;
    for (const Term& term : terms) product *= term(a * 1e-6, b * 1e-6);
    return product;
  };
}

template <auto Function>
Kernel plain(Parameters& /*in*/) {
  return Function;
}

constexpr Model<Kernel> models[]{
    {"size_independent", "1", plain<[](double, double) { return 1.0; }>},
    {"ilievski", "1/S_m, where S_m is twice the pair's mean size", ilievski},
    {"brownian", "(Li + Lj)²/(Li Lj)", plain<[](double a, double b) { return (a + b) * (a + b) / (a * b); }>},
    {"smoluchowski", "(Li + Lj)³", plain<[](double a, double b) { return cube(a + b); }>},
    {"golovin", "Li³ + Lj³", plain<[](double a, double b) { return cube(a) + cube(b); }>},
    {"differential_force", "(Li + Lj)² · abs(Li² − Lj²)",
     plain<[](double a, double b) { return cube(a + b) * (a - b); }>},
    {"david_rijkeboer", "Laminar for small pairs and turbulent for large ones; use it without a cutoff", davidRijkeboer,
     "David–Rijkeboer"},
    {"builder", "A product of terms of your own", builder},
};

}  // namespace

double meanSum(double a, double b, double m) {
  if (m == 1) return a + b;
  if (m == 0) return 2 * std::sqrt(a * b);
  // Written about the size that dominates, so that no m overflows and none near 0 loses its digits.
  const double base = m > 0 ? a : b;
  return 2 * base * std::exp(std::log1p(std::expm1(std::abs(m) * std::log(b / a)) / 2) / m);
}

Kernel readKernel(Parameters& in) {
  return standardOrOwn(in, models, LawOffer::present().kernels);
}

}  // namespace gibbsflow
