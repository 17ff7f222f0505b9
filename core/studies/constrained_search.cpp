#include "core/studies/constrained_search.hpp"

#include <nlopt.h>

#include <algorithm>
#include <cmath>
#include <memory>

namespace gibbsflow {
namespace {

/// One descent by NLopt. Its answer is not needed, since the search remembers every point that it tried.
class Descender {
 public:
  Descender(Search& search, nlopt_algorithm algorithm, const Criterion& objective, std::span<const Criterion> limits)
      : search_(search), optimiser_(nlopt_create(algorithm, static_cast<unsigned>(search.start().size()))) {
    if (!optimiser_) throw std::bad_alloc();
    // Aiming a little inside the limits leaves them met in spite of the solver's tolerance.
    const double margin = 30 * search.noise();
    terms_.push_back({this, objective, 0});
    for (const Criterion& limit : limits) terms_.push_back({this, limit, margin});
    nlopt_opt options = optimiser_.get();
    nlopt_set_min_objective(options, call, terms_.data());
    for (std::size_t i = 1; i < terms_.size(); ++i) nlopt_add_inequality_constraint(options, call, &terms_[i], margin);
    nlopt_set_lower_bounds1(options, 0);
    nlopt_set_upper_bounds1(options, 1);
    nlopt_set_xtol_abs1(options, 10 * search.noise());
    nlopt_set_initial_step1(options, 0.02);
    nlopt_set_maxeval(options, 40 + 30 * static_cast<int>(search.start().size()));
  }

  void descendFrom(Point point) {
    double reached = 0;
    nlopt_optimize(optimiser_.get(), point.data(), &reached);
    if (error_) std::rethrow_exception(error_);
  }

 private:
  struct Term {
    Descender* owner;
    Criterion criterion;
    double offset;
  };
  struct Destroy {
    void operator()(nlopt_opt optimiser) const { nlopt_destroy(optimiser); }
  };
  /// Far worse than any scaled result, so that a step to a point with no steady state is taken back.
  static constexpr double failed = 1e3;

  /// Exceptions may not pass through NLopt, which is C.
  static double call(unsigned size, const double* position, double* gradient, void* data) noexcept {
    const Term& term = *static_cast<const Term*>(data);
    try {
      if (gradient != nullptr) std::fill_n(gradient, size, 0.0);
      if (!term.owner->error_) return term.owner->evaluate(term, {position, position + size}, gradient);
    } catch (...) {
      term.owner->error_ = std::current_exception();
      nlopt_force_stop(term.owner->optimiser_.get());
    }
    return failed;
  }

  double evaluate(const Term& term, Point point, double* gradient) {
    for (double& position : point) {
      if (std::isnan(position)) return failed;
      if (position < 1e-12) position = 0;
      if (position > 1 - 1e-12) position = 1;
    }
    const Response& response = search_.at(point);
    if (!response.exists()) return failed;
    if (gradient != nullptr) {
      const Matrix slopes = search_.slopes(point);
      std::ranges::transform(slopes.row(term.criterion.result), gradient,
                             [&](double slope) { return slope / term.criterion.scale; });
    }
    return term.criterion.of(response.values) + term.offset;
  }

  Search& search_;
  std::unique_ptr<nlopt_opt_s, Destroy> optimiser_;
  std::vector<Term> terms_;
  std::exception_ptr error_;
};

}  // namespace

double violation(const std::vector<double>& results, std::span<const Criterion> limits) {
  double worst = 0;
  for (const Criterion& limit : limits) worst = std::max(worst, limit.of(results));
  return worst;
}

Point minimiseWithin(Search& search, const Criterion& objective, std::span<const Criterion> limits) {
  // Any point that meets the limits ranks before any that does not.
  const Search::Merit merit = [&](const std::vector<double>& results) {
    const double excess = violation(results, limits);
    return excess > 0 ? 2 + excess : std::atan(objective.of(results));
  };
  for (const Point& start : search.best(merit, 3))
    Descender(search, NLOPT_LD_SLSQP, objective, limits).descendFrom(start);
  // COBYLA needs no slopes, so it gets on where a kink or the edge of the solvable region has stopped SLSQP.
  Descender(search, NLOPT_LN_COBYLA, objective, limits).descendFrom(search.best(merit).front());
  return search.best(merit).front();
}

double typicalSize(const Search& search, std::size_t result) {
  double largest = 0;
  for (const auto& [point, response] : search.known()) {
    if (response.exists()) largest = std::max(largest, std::abs(response.values[result]));
  }
  return largest > 0 ? largest : 1;
}

Reach findReach(Search& search, std::size_t result) {
  const double size = typicalSize(search, result);
  return {minimiseWithin(search, {result, 0, size}), minimiseWithin(search, {result, 0, -size})};
}

}  // namespace gibbsflow
