#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/messages/suggest.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/model/project/json.hpp"
#include "core/studies/least_squares.hpp"
#include "core/studies/search_findings.hpp"
#include "core/studies/settings.hpp"
#include "core/studies/study_reader.hpp"
#include "core/studies/surveys.hpp"
#include "core/studies/table_source.hpp"

namespace gibbsflow {
namespace {

constexpr double confusingCorrelation = 0.99;

class Fitter {
 public:
  Fitter(const std::vector<Adjustment>& adjustments, const Surveys& surveys, CaseRunner& runner)
      : surveys_(surveys),
        runner_(runner),
        search_(adjustments, *runner.study().flowsheet,
                [this](const std::vector<Row>& rows) { return evaluate(rows); }) {
    for (const Measurement& each : surveys.measurements) goals_.push_back({each.value, each.deviation});
  }

  Findings run() {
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
    findings.tables.push_back(residualTable(best.point));
    return findings;
  }

 private:
  /// One case for each survey at each point. The points of one survey follow each other, as they are near.
  std::vector<Response> evaluate(const std::vector<Row>& points) {
    const std::size_t count = points.size();
    const auto inputsOf = [&](std::size_t index) {
      Row inputs = points[index % count];
      std::ranges::copy(surveys_.settings[index / count], std::back_inserter(inputs));
      return inputs;
    };
    std::vector<Response> responses(count);
    runner_.run(count * surveys_.labels.size(), inputsOf, [&](std::size_t index, const Case& each) {
      Response& response = responses[index % count];
      if (!response.exists()) return;
      const std::vector<Measurement>& all = surveys_.measurements;  // in the order of the surveys
      auto measured = std::ranges::lower_bound(all, index / count, {}, &Measurement::survey);
      for (; measured != all.end() && measured->survey == index / count; ++measured) {
        appendResult(response, each, runner_.study(), measured->result);
      }
      response.warnings += each.warnings + '\n';
      if (!response.exists())
        response.failure = fmt::format("{}: {}", surveys_.labels[index / count], response.failure);
    });
    return responses;
  }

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
    const auto counted = [](std::size_t count, std::string_view noun) {
      return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
    };
    return fmt::format("The best fit to {} of {} has {}.\nIt misses by {:.3g} standard deviations (root mean square).",
                       counted(goals_.size(), "measurement"), counted(surveys_.labels.size(), "survey"),
                       search_.describe(best.point), std::sqrt(best.sumOfSquares / static_cast<double>(goals_.size())));
  }

  static void addIntervals(Findings& findings, const Uncertainty& uncertainty) {
    constexpr std::ptrdiff_t afterValue = 4;
    ReportTable& table = findings.tables.front();
    table.columns.insert(table.columns.begin() + afterValue,
                         {{"Standard error"}, {"95 % interval from"}, {"95 % interval to"}});
    for (std::size_t j = 0; j < table.rows.size(); ++j) {
      Row cells(3);
      if (const std::optional<double> error = uncertainty.standardErrors[j]) {
        const double reach = uncertainty.coverageFactor * *error;
        cells = {*error, findings.settings[j].value - reach, findings.settings[j].value + reach};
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
      const bool stated = std::ranges::all_of(surveys_.measurements, &Measurement::deviationStated);
      warnings.push_back(fmt::format("the model misses the data by more than their {} standard deviations explain",
                                     stated ? "stated" : "assumed"));
    }
  }

  /// By series, so that each has its own chart.
  ReportTable residualTable(const Point& point) {
    constexpr std::size_t measuredColumn = 3;
    ReportTable table{"Residuals",
                      {{"Survey"}, {"Result"}, {"Unit"}, {"Measured"}, {"Modelled"}, {"Residual"}, {"Deviations"}}};
    const std::vector<double>& modelled = search_.at(point).values;
    for (const Measurement& first : surveys_.measurements) {
      const std::string title = ReportColumn{first.series, symbolOf(surveys_.results[first.result])}.heading();
      if (std::ranges::count(table.charts, title, &ReportChart::title) > 0) continue;
      const std::size_t firstRow = table.rows.size();
      for (std::size_t i = 0; i < modelled.size(); ++i) {
        const Measurement& each = surveys_.measurements[i];
        if (each.series != first.series) continue;
        const Tag& tag = surveys_.results[each.result];
        const double residual = modelled[i] - each.value;
        table.rows.push_back({surveys_.labels[each.survey], tag.text, symbolOf(tag), each.value, modelled[i], residual,
                              residual / each.deviation});
      }
      table.charts.push_back({.kind = ReportChart::Kind::parity,
                              .title = title,
                              .across = measuredColumn,
                              .series = {{measuredColumn + 1, firstRow, table.rows.size() - firstRow, "surveys"}}});
    }
    return table;
  }

  const Surveys& surveys_;
  CaseRunner& runner_;
  Search search_;
  std::vector<Goal> goals_;
};

Deviations::value_type readDeviation(StudyReader& in, const Value& item) {
  in.allowKeys(item, {"tag", "value"});
  const std::string series = tagOfItem(item);
  const Tag tag =
      series.ends_with(".psd") ? in.anyTag(std::string(splitTag(series).name) + ".passing_45") : in.numericTag(item);
  const Value& value = in.required(item, "value");
  try {
    return {series, Deviation::parse(value.isText() ? value.text() : inlineJson(value), tag)};
  } catch (const QuantityError& error) {
    in.refuse(value, series, error.what());
  }
}

}  // namespace

void readFit(StudyReader& in, Study& study) {
  in.allowStudyKeys({"adjust", "data", "sheet", "columns", "sd"});
  in.requested();
  const std::vector<Adjustment> adjustments = in.adjustments();
  Deviations deviations;
  in.each("sd", "", [&](const Value& item) { deviations.push_back(readDeviation(in, item)); });
  const auto surveys = std::make_shared<const Surveys>(readSurveys(tableSourceOf(in), in.flowsheet(), deviations));
  in.each("sd", "", [&](const Value& item) {
    if (std::ranges::count(surveys->measurements, tagOfItem(item), &Measurement::series) > 0) return;
    in.refuse(item, tagOfItem(item), "this has a standard deviation, but the surveys do not measure it");
  });

  study.inputs = tagsOf(adjustments);
  for (const Tag& tag : surveys->parameters) {
    if (std::ranges::count(study.inputs, tag.text, &Tag::text) > 0) {
      in.refuse(in.root(), tag.text, "this is a column of the surveys, which set it, so it cannot also be adjusted");
    }
    study.inputs.push_back(tag);
  }
  study.outputs = surveys->results;
  study.dataFiles = surveys->files;
  study.messages = surveys->messages;
  study.carryOut = [=](CaseRunner& runner) { return Fitter(adjustments, *surveys, runner).run(); };
}

}  // namespace gibbsflow
