#include "core/studies/fitting/fitter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/messages/suggest.hpp"
#include "core/studies/fitting/residuals.hpp"
#include "core/studies/search_findings.hpp"
#include "core/studies/settings.hpp"

namespace gibbsflow {
namespace {

constexpr double confusingCorrelation = 0.99;

class Fitter {
 public:
  Fitter(Search& search, const FitData& data) : search_(search), data_(data) {
    for (const Observation& each : data.fitted) goals_.push_back(each.goal);
  }

  Findings run(const Predictor& predict) {
    if (!search_.at(search_.start()).exists()) search_.exploreThoroughly();
    if (!search_.hasResponse()) return nothingSolves(search_);
    const Descent best = descend();
    if (!best.settled) {
      return {.status = StudyStatus::notReached,
              .verdict = fmt::format("The fit did not settle. It was last at {}.", search_.describe(best.point))};
    }
    const Uncertainty uncertainty = estimateUncertainty(search_, best.point, goals_);
    Findings findings = findingsAt(search_, best.point);
    findings.verdict = verdict(best);
    addIntervals(findings, uncertainty);
    warnOfDependence(findings.warnings, uncertainty);
    warnOfMisfit(findings.warnings, best, uncertainty);

    Row adjusted;
    for (const Setting& setting : findings.settings) adjusted.emplace_back(setting.value);
    addResiduals(findings, data_, search_.at(best.point).values,
                 data_.heldBack.empty() ? Response() : predict(adjusted));
    return findings;
  }

 private:
  /// From the project's values, and then from the best other place of a few, in case that was a side valley.
  Descent descend() {
    const Search::Merit merit = [this](const std::vector<double>& results) { return sumOfSquares(results, goals_); };
    const Descent first = minimiseSquares(search_, search_.best(merit).front(), goals_);
    if (first.sumOfSquares < 1e-8) return first;
    const auto tried = search_.known();
    search_.explore(3 + 4 * search_.start().size());
    for (const Point& start : search_.best(merit, 4)) {
      if (tried.contains(start)) continue;
      const Descent second = minimiseSquares(search_, start, goals_);
      return second.sumOfSquares < (1 - 1e-6) * first.sumOfSquares ? second : first;
    }
    return first;
  }

  std::string verdict(const Descent& best) const {
    return fmt::format("The best fit to {} of {} has {}.\nIt misses by {:.3g} standard deviations (root mean square).",
                       counted(goals_.size(), "measurement"), counted(data_.experiments, data_.noun),
                       search_.describe(best.point), std::sqrt(best.sumOfSquares / static_cast<double>(goals_.size())));
  }

  void addIntervals(Findings& findings, const Uncertainty& uncertainty) const {
    constexpr std::ptrdiff_t afterValue = 4;
    ReportTable& table = findings.tables.front();
    table.columns.insert(table.columns.begin() + afterValue,
                         {{"Standard error"}, {"95 % interval from"}, {"95 % interval to"}});
    for (std::size_t j = 0; j < table.rows.size(); ++j) {
      Row cells(3);
      if (const std::optional<double> error = uncertainty.standardErrors[j]) {
        const double reach = uncertainty.coverageFactor * *error;
        const double value = findings.settings[j].value;
        cells = {*error, value - reach, value + reach};
        // A rate constant may be known only within a factor, and is still never under 0.
        if (search_.adjustments()[j].logarithmic() && reach >= value)
          cells = {*error, value * std::exp(-reach / value), cellOf(value * std::exp(reach / value))};
      }
      table.rows[j].insert(table.rows[j].begin() + afterValue, cells.begin(), cells.end());
    }
  }

  const std::string& tagOf(std::size_t parameter) const { return search_.adjustments()[parameter].tag.text; }

  void warnOfDependence(std::vector<std::string>& warnings, const Uncertainty& uncertainty) const {
    for (const std::size_t j : uncertainty.withoutEffect) {
      warnings.push_back(fmt::format("the data cannot determine {}: it moves none of the measured results", tagOf(j)));
    }
    if (!uncertainty.interchangeable.empty()) {
      std::vector<std::string> tags;
      for (const std::size_t j : uncertainty.interchangeable) tags.push_back(tagOf(j));
      warnings.push_back(
          fmt::format("the data cannot tell {} apart: other values fit as well, so they have no intervals; fix one, or "
                      "measure more",
                      listInWords(tags)));
    }
    for (std::size_t j = 0; j < search_.start().size(); ++j) {
      for (std::size_t k = 0; k < j; ++k) {
        if (std::abs(uncertainty.correlations(j, k)) < confusingCorrelation) continue;
        warnings.push_back(fmt::format("the data cannot tell {} and {} apart well: their correlation is {:.4f}",
                                       tagOf(k), tagOf(j), uncertainty.correlations(j, k)));
      }
    }
  }

  void warnOfMisfit(std::vector<std::string>& warnings, const Descent& best, const Uncertainty& uncertainty) const {
    for (std::size_t j = 0; j < best.point.size(); ++j) {
      if (const std::string bound = boundAt(best.point[j]); !bound.empty()) {
        warnings.push_back(fmt::format("{} ended at its {}, so its interval does not hold", tagOf(j), bound));
      }
    }
    if (uncertainty.degreesOfFreedom == 0) {
      warnings.emplace_back("there are no more measurements than parameters, so there are no intervals");
    } else if (chanceOfMisfit(best.sumOfSquares, uncertainty.degreesOfFreedom) < 1e-3) {
      const bool stated = std::ranges::all_of(data_.fitted, &Observation::deviationStated);
      warnings.push_back(fmt::format("the model misses the data by more than their {} standard deviations explain",
                                     stated ? "stated" : "assumed"));
    }
  }

  Search& search_;
  const FitData& data_;
  std::vector<Goal> goals_;
};

}  // namespace

Observation observationOf(const Measurement& measurement, const Surveys& surveys) {
  return {.experiment = surveys.labels[measurement.survey],
          .result = surveys.results[measurement.result],
          .series = measurement.series,
          .goal = {measurement.value, measurement.deviation},
          .deviationStated = measurement.deviationStated};
}

Findings fitObservations(Search& search, const FitData& data, const Predictor& predict) {
  return Fitter(search, data).run(predict);
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace gibbsflow
