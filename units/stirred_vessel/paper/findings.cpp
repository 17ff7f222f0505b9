#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "units/stirred_vessel/paper/page.hpp"

namespace gibbsflow {
namespace {

using enum ImpellerKind;
using Series = std::vector<PaperResult>;

// What the paper's words are taken to mean. Each is printed with its claim.
constexpr double nextToNothing = 0.05;
constexpr double alike = 0.2;
constexpr double muchLower = 0.5;
constexpr double repeatable = 0.01;
constexpr double gridEffect = 0.15;

constexpr double baseVolume = 0.1;

double observedAt(const Series& series, double volume) {
  return std::ranges::find(series, volume, &PaperResult::volume)->beta0Observed;
}

/// By more than twice the standard error of their difference.
bool clearlyAbove(const PaperResult& high, const PaperResult& low) {
  return high.beta0Observed - low.beta0Observed > 2 * std::hypot(high.beta0ObservedError, low.beta0ObservedError);
}

std::string listed(const Series& series) {
  std::string text;
  for (const PaperResult& each : series)
    text += fmt::format("{}{:.2f}", text.empty() ? "" : ", ", each.beta0Observed / shownBeta0);
  return fmt::format("{} from {} to {}", text, volumeText(series.front().volume), volumeText(series.back().volume));
}

class Judge {
 public:
  explicit Judge(std::span<const PaperRun> runs) : runs_(runs), results_(paperResults(runs)) {
    constantReynolds();
    constantPower();
    constantTipSpeed();
    collisionConstants();
    observedAndMean();
    meanShear();
    repeat();
    finerGrids();
  }

  std::vector<PaperClaim> claims;

 private:
  Series series(ImpellerKind impeller, ScaleUpRule rule) const { return seriesOf(results_, impeller, rule); }

  /// On the coarsest grid that the case was run on.
  double observed(std::string_view name, bool refined) const {
    return std::ranges::find_if(
               results_, [&](const PaperResult& each) { return each.given->name == name && each.refined == refined; })
        ->beta0Observed;
  }

  void constantReynolds() {
    for (const ImpellerKind impeller : {rushton, pitchedBlade}) {
      const Series all = series(impeller, ScaleUpRule::reynolds);
      claims.push_back({1, fmt::format("At constant Re, β0 peaks at 100 L: {}", titleOf(impeller)), listed(all),
                        std::ranges::max(all, {}, &PaperResult::beta0Observed).volume == baseVolume});
    }
    const double smallest = observed("1", false) / observed("B", false);
    claims.push_back({1,
                      fmt::format("It is next to nothing at 1 L (under {:g} % of that at 100 L)", 100 * nextToNothing),
                      fmt::format("{:.1f} %", 100 * smallest), smallest < nextToNothing});
    const double ratio = observed("14", true) / observed("B", true);
    claims.push_back({2, fmt::format("At 100 L both impellers give almost the same β0 (within {:g} %)", 100 * alike),
                      fmt::format("The pitched blade gives {:.2f} of the Rushton turbine's", ratio),
                      std::abs(ratio - 1) < alike});
  }

  void constantPower() {
    for (const ImpellerKind impeller : {rushton, pitchedBlade}) {
      const auto spread = [&](ScaleUpRule rule) {
        const Series all = series(impeller, rule);
        const auto [low, high] = std::minmax({observedAt(all, 0.01), observedAt(all, baseVolume), observedAt(all, 1)});
        return high / low;
      };
      const double power = spread(ScaleUpRule::dissipation);
      const double reynolds = spread(ScaleUpRule::reynolds);
      const double tipSpeed = spread(ScaleUpRule::tipSpeed);
      claims.push_back(
          {3, fmt::format("Constant power gives the most constant β0: {}", titleOf(impeller)),
           fmt::format("From 10 L to 1 m³ it varies {:.2f}-fold; {:.2f} at constant tip speed, {:.2f} at constant Re",
                       power, tipSpeed, reynolds),
           power < std::min(reynolds, tipSpeed)});
    }
    const Series turbine = series(rushton, ScaleUpRule::dissipation);
    const Series pitched = series(pitchedBlade, ScaleUpRule::dissipation);
    claims.push_back({3, "There it falls with size for the Rushton turbine (by two standard errors)", listed(turbine),
                      clearlyAbove(turbine.front(), turbine.back())});
    claims.push_back({3, "It rises with size for the pitched blade (by two standard errors)", listed(pitched),
                      clearlyAbove(pitched.back(), pitched.front())});
    const double ratio = observedAt(pitched, baseVolume) / observedAt(turbine, baseVolume);
    claims.push_back({3, fmt::format("The pitched blade's is much lower (under {:g} of it at 100 L)", muchLower),
                      fmt::format("{:.2f} of it", ratio), ratio < muchLower});
  }

  void constantTipSpeed() {
    const Series turbine = series(rushton, ScaleUpRule::tipSpeed);
    const Series pitched = series(pitchedBlade, ScaleUpRule::tipSpeed);
    for (const ImpellerKind impeller : {rushton, pitchedBlade}) {
      std::string ours;
      bool between = true;
      for (const double volume : {0.01, 1.0}) {
        const auto under = [&](ScaleUpRule rule) { return observedAt(series(impeller, rule), volume) / shownBeta0; };
        const double reynolds = under(ScaleUpRule::reynolds);
        const double power = under(ScaleUpRule::dissipation);
        const double tipSpeed = under(ScaleUpRule::tipSpeed);
        between = between && (tipSpeed - reynolds) * (power - tipSpeed) > 0;
        ours += fmt::format("{}{:.2f} against {:.2f} and {:.2f} at {}", ours.empty() ? "" : "; ", tipSpeed, reynolds,
                            power, volumeText(volume));
      }
      claims.push_back(
          {4, fmt::format("Constant tip speed lies between constant Re and constant power: {}", titleOf(impeller)),
           ours, between});
    }
    claims.push_back(
        {4, "There the pitched blade's is lower at every size", listed(pitched) + ", against " + listed(turbine),
         std::ranges::equal(pitched, turbine, std::less(), &PaperResult::beta0Observed, &PaperResult::beta0Observed)});
  }

  void collisionConstants() {
    std::vector<double> ratios;
    for (const PaperCase& given : paperCases()) {
      if (given.constants == PaperCase::Constants::both)
        ratios.push_back(observed(given.name, true) / observed(given.name, false));
    }
    const auto [low, high] = std::ranges::minmax(ratios);
    claims.push_back({5, fmt::format("`crude` and `refined` differ little (within {:g} %)", 100 * alike),
                      fmt::format("`refined` is {:.2f} to {:.2f} of `crude`", low, high),
                      low > 1 - alike && high < 1 + alike});
    const double small = observed("2", true) / observed("2", false);
    const double large = observed("4", true) / observed("4", false);
    claims.push_back({5, "`refined` is higher in small vessels and lower in large ones",
                      fmt::format("At constant Re it is {:.2f} of `crude` at 10 L, and {:.2f} at 10 m³", small, large),
                      small > 1 && large < 1});
  }

  void observedAndMean() {
    for (const ImpellerKind impeller : {rushton, pitchedBlade}) {
      const Series all = series(impeller, ScaleUpRule::dissipation);
      const double small = all.front().beta0Observed / all.front().beta0Mean;
      const double large = all.back().beta0Observed / all.back().beta0Mean;
      claims.push_back(
          {6,
           fmt::format(
               "At constant power, the observed β0 is above the mean in small vessels and below it in large ones: {}",
               titleOf(impeller)),
           fmt::format("{:.3f} of the mean at 1 L, and {:.3f} at 10 m³", small, large), small > 1 && large < 1});
    }
  }

  void meanShear() {
    const Cementation law;
    const auto lawAt = [&law](double shear) { return law.cemented(law.collisionConstant(shear)); };
    constexpr double step = 0.01;
    double peak = step;
    while (lawAt(peak + step) > lawAt(peak)) peak += step;
    const PaperResult best = std::ranges::max(results_, {}, &PaperResult::beta0Observed);
    claims.push_back({7, "Against the mean shear, the observed β0 peaks lower than the law",
                      fmt::format("{:.2f} against {:.2f}", best.beta0Observed / shownBeta0, lawAt(peak) / shownBeta0),
                      best.beta0Observed < lawAt(peak)});
    claims.push_back({7, "It peaks at a higher shear",
                      fmt::format("Case {}, at {:.1f} against {:.1f} 1/s", best.given->name, best.meanShear, peak),
                      best.meanShear > peak});
  }

  void repeat() {
    const PaperRun& again = *std::ranges::find_if(runs_, [](const PaperRun& run) { return run.problem.seed != 1; });
    const VesselResults::Size& second = again.results.sizes.front();
    const double change = std::abs(second.beta0Observed / observed(repeatedCase, false) - 1);
    claims.push_back({8, fmt::format("A repeat from another start differs by under {:g} %", 100 * repeatable),
                      fmt::format("{:.1f} % for case {}, where one run has a standard error of {:.1f} %", 100 * change,
                                  repeatedCase, 100 * second.beta0ObservedError / second.beta0Observed),
                      change < repeatable});
  }

  void finerGrids() {
    PaperClaim claim{8,
                     fmt::format("Half as many cells again change β0 by about 10 % (under {:g} %)", 100 * gridEffect)};
    for (const PaperRun& run : runs_) {
      if (run.essential || !run.finished || run.riders.empty()) continue;
      const PaperCase& given = *run.riders.back();
      const PaperCase* twin = coarserTwinOf(given);
      const double change =
          run.results.sizes.back().beta0Observed / observed((twin != nullptr ? *twin : given).name, true) - 1;
      claim.ours += fmt::format("{}{:+.0f} % in case {}", claim.ours.empty() ? "" : ", ", 100 * change, given.name);
      claim.seen = claim.seen.value_or(true) && std::abs(change) < gridEffect;
    }
    claims.push_back(claim);
  }

  std::span<const PaperRun> runs_;
  Series results_;
};

}  // namespace

std::vector<PaperResult> paperResults(std::span<const PaperRun> runs) {
  std::vector<PaperResult> results;
  for (const PaperRun& run : runs) {
    if (!run.finished) continue;
    for (std::size_t i = 0; i < run.riders.size(); ++i)
      results.push_back(
          {run.results.sizes[i], run.riders[i], run.problem.sizes()[i].cementation.refined, run.problem.cells});
  }
  std::ranges::stable_sort(results, {}, &PaperResult::given);
  return results;
}

std::vector<PaperResult> seriesOf(std::span<const PaperResult> results, ImpellerKind impeller, ScaleUpRule rule) {
  Series series;
  for (const PaperResult& each : results) {
    // The pitched blade's cases at constant power have a base of their own, with the Rushton turbine's power.
    const bool base = each.given->held == ScaleUpRule::reynolds && each.volume == baseVolume &&
                      (impeller == rushton || rule != ScaleUpRule::dissipation);
    if (each.given->impeller != impeller || each.refined != (impeller == pitchedBlade) ||
        (each.given->held != rule && !base))
      continue;
    std::erase_if(series, [&each](const PaperResult& coarser) { return coarser.volume == each.volume; });
    series.push_back(each);
  }
  std::ranges::sort(series, {}, &PaperResult::volume);
  return series;
}

std::vector<PaperClaim> paperClaims(std::span<const PaperRun> runs) {
  return Judge(runs).claims;
}

}  // namespace gibbsflow
