#include "core/studies/fitting/residuals.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/studies/settings.hpp"

namespace gibbsflow {
namespace {

/// Misses that noise alone gives more often than this are within the standard deviations.
constexpr double leastChance = 0.01;
/// A prediction that misses by more than this many times the fit's miss is clearly worse.
constexpr double clearlyWorse = 2;

struct Residual {
  const Observation* observation;
  double modelled;
  bool predicted;

  double miss() const { return modelled - observation->goal.value; }
  double deviations() const { return miss() / observation->goal.scale; }
};

struct Misses {
  std::size_t count = 0;
  double sum = 0;
  double squares = 0;

  void add(double miss) {
    ++count;
    sum += miss;
    squares += miss * miss;
  }
  double mean() const { return sum / static_cast<double>(count); }
  double rootMeanSquare() const { return std::sqrt(squares / static_cast<double>(count)); }
};

/// In the order of their first observations.
std::vector<std::vector<Residual>> bySeries(std::span<const Residual> residuals) {
  std::vector<std::vector<Residual>> all;
  for (const Residual& each : residuals) {
    auto own =
        std::ranges::find(all, each.observation->series, [](const auto& one) { return one[0].observation->series; });
    (own != all.end() ? *own : all.emplace_back()).push_back(each);
  }
  return all;
}

/// By series, so that each has its own chart.
ReportTable residualTable(const FitData& data, std::span<const Residual> residuals) {
  const bool inTime = data.fitted.front().time.has_value();
  ReportTable table{"Residuals", {{inTime ? "Course" : "Survey"}, {"Result"}, {"Unit"}}};
  if (inTime) table.columns.push_back({"time", "h"});
  const std::size_t measured = table.columns.size();
  table.columns.insert(table.columns.end(), {{"Measured"}, {"Modelled"}, {"Residual"}, {"Deviations"}});
  if (!data.heldBack.empty()) table.columns.push_back({"Use"});

  for (const std::vector<Residual>& series : bySeries(residuals)) {
    const Observation& first = *series.front().observation;
    ReportChart chart{.kind = ReportChart::Kind::parity,
                      .title = ReportColumn{first.series, symbolOf(first.result)}.heading(),
                      .across = measured};
    for (const Residual& each : series) {
      const std::string name = each.predicted ? "held back" : data.noun + "s";
      if (chart.series.empty() || chart.series.back().name != name)
        chart.series.push_back({measured + 1, table.rows.size(), 0, name});
      ++chart.series.back().rows;
      const Observation& observation = *each.observation;
      Row& row =
          table.rows.emplace_back(Row{observation.experiment, observation.result.text, symbolOf(observation.result)});
      if (inTime) row.push_back(cellOf(observation.time));
      row.insert(row.end(), {observation.goal.value, each.modelled, each.miss(), each.deviations()});
      if (!data.heldBack.empty()) row.emplace_back(each.predicted ? "predicted" : "fitted");
    }
    table.charts.push_back(std::move(chart));
  }
  return table;
}

/// In each result's own unit. The bias is the mean of predicted less measured.
ReportTable predictionTable(std::span<const Residual> residuals) {
  ReportTable table{
      "Prediction",
      {{"Result"}, {"Unit"}, {"Fitted"}, {"Miss of fit"}, {"Predicted"}, {"Miss of prediction"}, {"Bias"}}};
  for (const std::vector<Residual>& series : bySeries(residuals)) {
    Misses fit;
    Misses prediction;
    for (const Residual& each : series) (each.predicted ? prediction : fit).add(each.miss());
    const Observation& first = *series.front().observation;
    table.rows.push_back({first.series, symbolOf(first.result), static_cast<double>(fit.count),
                          cellOf(fit.rootMeanSquare()), static_cast<double>(prediction.count),
                          cellOf(prediction.rootMeanSquare()), cellOf(prediction.mean())});
  }
  return table;
}

void judgePrediction(Findings& findings, std::span<const Residual> residuals) {
  Misses fit;
  Misses prediction;
  for (const Residual& each : residuals) (each.predicted ? prediction : fit).add(each.deviations());
  findings.verdict +=
      fmt::format("\nThe prediction of {} misses by {:.3g} standard deviations, against the fit's {:.3g}.\n",
                  counted(prediction.count, "measurement"), prediction.rootMeanSquare(), fit.rootMeanSquare());
  if (chanceOfMisfit(prediction.squares, prediction.count) >= leastChance) {
    findings.verdict += "The prediction holds: it is within the standard deviations of the measurements.";
  } else if (prediction.rootMeanSquare() <= clearlyWorse * fit.rootMeanSquare()) {
    findings.verdict +=
        "The prediction is about as good as the fit, but misses by more than the standard deviations explain.";
    findings.warnings.emplace_back(
        "the prediction of what was held back misses by more than the standard deviations explain");
  } else {
    findings.verdict += "The prediction fails: it is clearly worse than the fit.";
    findings.warnings.emplace_back(
        "the prediction of what was held back fails, so do not trust these values beyond the conditions that were "
        "fitted");
  }
}

}  // namespace

void addResiduals(Findings& findings, const FitData& data, std::span<const double> fitted, const Response& predicted) {
  std::vector<Residual> residuals;
  for (std::size_t i = 0; i < fitted.size(); ++i) residuals.push_back({&data.fitted[i], fitted[i], false});
  for (std::size_t i = 0; i < data.heldBack.size() && predicted.exists(); ++i)
    residuals.push_back({&data.heldBack[i], predicted.values[i], true});
  findings.tables.push_back(residualTable(data, residuals));
  if (data.heldBack.empty()) return;

  findings.verdict += fmt::format("\nHeld back: {}.", data.heldBackInWords);
  if (!predicted.exists()) {
    findings.verdict += "\nThe prediction fails: the model gives no results there.";
    findings.warnings.push_back("what was held back cannot be predicted: " + predicted.failure);
    return;
  }
  judgePrediction(findings, residuals);
  findings.tables.push_back(predictionTable(residuals));
}

}  // namespace gibbsflow
