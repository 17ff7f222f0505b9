#include "tests/support/course_audit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <ctime>
#include <numbers>
#include <utility>

#include "core/dynamics/stability.hpp"
#include "tests/support/courses.hpp"
#include "tests/support/plants.hpp"

namespace gibbsflow::testing {
namespace {

double processorSeconds() {
  return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

std::string faultOf(const Course& run, std::string_view what) {
  if (!run.outcome.finished()) return fmt::format("{}: {}; ", what, describe(run.outcome.messages.back()));
  if (run.worstMassError() > 1e-6) return fmt::format("{}: an imbalance of {:.1e}; ", what, run.worstMassError());
  for (const Solution& row : run.rows) {
    for (const Stream& stream : row.streams) {
      if (!(std::ranges::min(stream.cells) >= 0)) return fmt::format("{}: a negative cell; ", what);
    }
  }
  return "";
}

Change stepOf(const Solution& steady, unsigned seed) {
  constexpr std::pair<const char*, double> steps[]{{"feed.liquor.flow", 1.2},
                                                   {"feed.liquor.a_c", 0.95},
                                                   {"C1.partition.d50", 1.15},
                                                   {"grower.growth.factor", 0.5},
                                                   {"feed.temperature", 0.95}};
  if (seed % 6 == std::size(steps)) return {5, "A2.online", false};
  const bool surveyed = steady.flowsheet->project().find("C1.partition.d50") == nullptr;
  const auto [tag, factor] = steps[seed % 6 == 2 && surveyed ? 0 : seed % 6];
  return {5, tag, factor * value(steady, tag)};
}

/// From full tanks, from part-full ones, or with only the first tanks charged.
Project charged(const Project& plant, unsigned seed) {
  Project project = plant;
  for (const std::string preset : {"agglomerator", "grower"}) {
    if (seed % 3 == 2 && preset == "grower") continue;
    project = with(project, {preset + R"(.initial={"liquor": {"caustic": 240, "a_c": 0.45, "c_s": 0.88},
                                           "solids": {"concentration": 100, "psd": {"d50": 60, "sigma": 1.5}}})",
                             fmt::format("{}.initial.level={}", preset, seed % 3 == 1 ? 0.6 : 1)});
  }
  for (const Member& unit : plant.entries(Section::units)) {
    const Value* preset = unit.value.find("preset");
    if (preset != nullptr && project.find(preset->text() + ".initial") != nullptr &&
        unit.value.find("temperature") == nullptr)
      project.set(unit.key + ".initial.temperature", 65);
  }
  return project;
}

/// The eigenvalue of one or two modes that fits the last of these evenly spaced values, by Prony's method.
std::optional<std::complex<double>> modeIn(std::span<const double> values, double spacing, bool swings) {
  const auto rise = [&](std::size_t back) {
    return values[values.size() - 1 - back] - values[values.size() - 2 - back];
  };
  if (!swings) return rise(0) / rise(1) > 0 ? std::optional(std::log(rise(0) / rise(1)) / spacing) : std::nullopt;
  const double determinant = rise(2) * rise(2) - rise(1) * rise(3);
  const double sum = (rise(1) * rise(2) - rise(0) * rise(3)) / determinant;
  const double product = (rise(1) * rise(1) - rise(0) * rise(2)) / determinant;
  return std::log(sum / 2 + std::sqrt(std::complex(sum * sum / 4 - product))) / spacing;
}

/// After a small step, the slowest mode is what is left. A mode is clean if two stretches of the run agree on it. One
/// that dies faster than a stable eigenvalue proves nothing, since the step may hardly have stirred the slowest.
void compareWithRun(const Project& plant, const Solution& steady, AuditInTime& audit) {
  const double rate = value(steady, "solver.stability.rate");
  const std::optional<double> period = steady.number("solver.stability.period");
  const std::complex<double> claimed(rate, period ? 2 * std::numbers::pi / *period : 0);
  const double spacing = 0.7 / std::abs(claimed);
  const double duration = std::clamp(std::ceil((rate > 0 ? 3.5 : 6) / std::abs(rate) / spacing), 9.0, 60.0) * spacing;
  const double flow = value(steady, "feed.liquor.flow") * (rate > 0 ? 1.00002 : 1.002);
  const Course run = attemptCourse(
      plant, {.duration = duration, .every = spacing, .changes = {{0, "feed.liquor.flow", flow}}, .tolerance = 1e-8});
  audit.fault += faultOf(run, "a small step");
  if (!run.outcome.finished()) return;
  std::vector<double> sizes;
  for (const Solution& row : run.rows) sizes.push_back(value(row, "A_pump_off.ssa"));
  const auto seen = modeIn(sizes, spacing, period.has_value());
  const auto earlier = modeIn(std::span(sizes).first(sizes.size() - 2), spacing, period.has_value());
  if (!seen || !earlier || !(std::abs(*seen - *earlier) < 0.015 * std::abs(*seen))) return;
  audit.rateSeen = std::abs(*seen - claimed) < 0.05 * std::abs(claimed);
  audit.fasterSeen = !audit.rateSeen && rate < 0 && seen->real() < rate;
  if (!audit.rateSeen && !audit.fasterSeen) {
    audit.fault += fmt::format("the eigenvalue is {:.4g} ± {:.4g}i, but a run shows {:.4g} ± {:.4g}i; ", claimed.real(),
                               claimed.imag(), seen->real(), seen->imag());
  }
}

}  // namespace

AuditInTime auditInTime(const Project& plant, unsigned seed, bool withSmallStep) {
  constexpr double hours = 30 * 24;
  AuditInTime audit;
  double began = processorSeconds();
  const auto lap = [&began] {
    const double before = std::exchange(began, processorSeconds());
    return began - before;
  };
  audit.fault = faultOf(attemptCourse(charged(plant, seed), {.duration = hours, .every = 24}), "the start-up");
  audit.startUpSeconds = lap();

  Solution steady = attempt(plant);
  const double cold = lap();
  audit.steady = steady.solved() && value(steady, "product.solids") > 0;
  if (!audit.steady) return audit;
  checkStability(steady, StabilityCheck::quick);
  audit.checkCost = lap() / cold;
  audit.fault +=
      faultOf(attemptCourse(plant, {.duration = hours, .every = 24, .changes = {stepOf(steady, seed)}}), "the step");
  audit.stepSeconds = lap();

  const std::optional<double> quickRate = steady.stability->rate;
  if (steady.flowsheet->grid().refine() > 1) checkStability(steady, StabilityCheck::exact);  // or it was, already
  if (!quickRate || !steady.stability->rate) {
    audit.fault += describe(steady.messages.back());
    return audit;
  }
  audit.unstable = *steady.stability->rate > 0;
  if (audit.unstable != (*quickRate > 0))
    audit.fault +=
        fmt::format("the quick check gives a rate of {:.3g} for {:.3g}; ", *quickRate, *steady.stability->rate);
  audit.compared = *steady.stability->rate != 0 && (withSmallStep || audit.unstable);
  if (audit.compared) compareWithRun(plant, steady, audit);
  return audit;
}

}  // namespace gibbsflow::testing
