#include "app/gui/document/partition_forms.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "app/gui/document/completion.hpp"
#include "core/studies/settings.hpp"

namespace gibbsflow::gui {
namespace {

double toFourPlaces(double share) {
  constexpr double parts = 1e4;
  return std::round(std::clamp(share, 0.0, 1.0) * parts) / parts;
}

/// The largest size that is divided evenly.
double cutOf(std::span<const double> sizes, std::span<const double> coarse) {
  std::size_t above = coarse.size() - 1;
  while (above > 1 && coarse[above - 1] >= 0.5) --above;
  const double rise = coarse[above] - coarse[above - 1];
  const double along = rise > 0 ? std::clamp((0.5 - coarse[above - 1]) / rise, 0.0, 1.0) : 0;
  return sizes[above - 1] * std::pow(sizes[above] / sizes[above - 1], along);
}

Value partitionTableOf(const SizeGrid& grid, std::span<const double> coarse) {
  constexpr double level = 1e-4;
  const auto stride = static_cast<std::size_t>(std::max(grid.refine() / 2, 1));
  std::vector<double> sizes;
  std::vector<double> shares;
  for (std::size_t i = 0; i < coarse.size(); i += stride) {
    const double before = coarse[i - std::min(i, stride)];
    const double after = coarse[std::min(i + stride, coarse.size() - 1)];
    // It is needed only where it turns, and more sparsely in its tails.
    const bool tail = std::min(coarse[i], 1 - coarse[i]) < 0.02 && std::abs(after - before) < 0.02;
    if (std::abs(after - before) < level || (tail && i % (4 * stride) != 0)) continue;
    sizes.push_back(roundToDigits(grid.sizes()[i], 4));
    shares.push_back(toFourPlaces(coarse[i]));
  }
  sizes.insert(sizes.begin(), grid.min() / 2);
  shares.insert(shares.begin(), toFourPlaces(coarse.front()));
  sizes.push_back(2 * grid.max());
  shares.push_back(toFourPlaces(coarse.back()));
  return Value::object({{"sizes", Value::listOf(sizes)}, {"to_coarse", Value::listOf(shares)}});
}

/// The three samples that it would give from a feed whose sizes lie about its cut.
Value surveyOf(const SizeGrid& grid, std::span<const double> coarse, double bypass) {
  constexpr double spread = 0.6;  // of the feed, in the logarithm of size
  constexpr double reach = 4.5 * spread;
  const double cut = cutOf(grid.sizes(), coarse);
  Value survey = Value::object({{"liquor_recovery", bypass}});
  for (const std::string_view sample : {"feed", "overflow", "underflow"}) {
    std::vector<double> masses;
    for (std::size_t i = 0; i < coarse.size(); ++i) {
      const double under = std::max(bypass + (1 - bypass) * coarse[i], 0.0);
      const double share = sample == "feed" ? 1 : sample == "underflow" ? under : 1 - under;
      masses.push_back(share * std::exp(-std::pow(std::log(grid.sizes()[i] / cut) / spread, 2) / 2));
    }
    std::partial_sum(masses.begin(), masses.end(), masses.begin());
    std::vector<double> sizes;
    std::vector<double> passing;
    for (std::size_t edge = grid.refine(); edge <= masses.size(); edge += grid.refine()) {
      if (std::abs(std::log(grid.edges()[edge] / cut)) > reach) continue;
      sizes.push_back(roundToDigits(grid.edges()[edge], 4));
      passing.push_back(toFourPlaces(masses[edge - 1] / masses.back()));
    }
    survey[sample] =
        Value::object({{"model", "table"}, {"sizes", Value::listOf(sizes)}, {"passing", Value::listOf(passing)}});
  }
  return survey;
}

}  // namespace

std::optional<Value> partitionAs(const Flowsheet& flowsheet, const std::string& name, const std::string& law) {
  if (!flowsheet.solvable() || flowsheet.units().empty()) return std::nullopt;
  const SizeGrid& grid = flowsheet.grid();
  const std::vector<SizeFunction> curves = flowsheet.units().front().model->sizeFunctions();
  if (curves.empty() || curves.front().values.size() != grid.cellCount() || grid.cellCount() < 2) return std::nullopt;
  const std::vector<double>& coarse = curves.front().values;
  const std::span<const Field> fields = flowsheet.fields(name);
  if (law == "table") return partitionTableOf(grid, coarse);
  if (law == "survey") {
    const Field* bypass = findField(fields, "bypass");
    Value survey = surveyOf(grid, coarse, bypass != nullptr ? bypass->value.number() : 0);
    survey["curve"] = findField(fields, "partition.model")->value;
    return survey;
  }
  if (findField(fields, "partition.d50") != nullptr) return std::nullopt;
  return Value::object({{"d50", roundToDigits(cutOf(grid.sizes(), coarse), 4)}});
}

}  // namespace gibbsflow::gui
