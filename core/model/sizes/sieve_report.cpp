#include "core/model/sizes/sieve_report.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/messages/message.hpp"
#include "core/base/messages/suggest.hpp"
#include "core/base/text/folding.hpp"
#include "core/model/parameters/quantity.hpp"

namespace gibbsflow {
namespace {

/// A unit after the last size alone holds for all of them.
std::vector<double> parseApertures(std::string_view typed) {
  const char separator = typed.find(';') != std::string_view::npos ? ';' : ',';
  std::vector<std::string> items;
  for (std::size_t start = 0; start <= typed.size();) {
    const std::size_t end = std::min(typed.find(separator, start), typed.size());
    items.emplace_back(stripSpaces(typed.substr(start, end - start)));
    start = end + 1;
  }
  const auto hasUnit = [](const std::string& item) { return hasUnitOf(item, dim::size); };
  const bool shared = hasUnit(items.back()) && std::none_of(items.begin(), items.end() - 1, hasUnit);
  const std::string unit = shared ? items.back().substr(items.back().find_last_of("0123456789") + 1) : "";
  std::vector<double> apertures;
  for (const std::string& item : items) {
    try {
      apertures.push_back(parseQuantity(hasUnit(item) ? item : item + unit, dim::size));
    } catch (const QuantityError& error) {
      throw InputError("sieves", error.what());
    }
  }
  return apertures;
}

std::string percentText(std::optional<double> percent) {
  return percent ? fmt::format("{:.4f}", *percent) : "-";
}

}  // namespace

SieveSeries makeSieveSeries(std::string name, std::vector<double> apertures) {
  std::sort(apertures.begin(), apertures.end());
  SieveSeries series{std::move(name)};
  if (apertures.empty()) throw InputError(series.name, "a sieve series needs at least one aperture");
  for (const double aperture : apertures) {
    if (!(aperture > 0)) throw InputError(series.name, fmt::format("the aperture {:g} µm must be above 0", aperture));
    if (!series.sieves.empty() && aperture == series.sieves.back().aperture) {
      throw InputError(series.name, fmt::format("the aperture {:g} µm is given twice", aperture));
    }
    series.sieves.push_back({aperture});
  }
  return series;
}

SieveSeries chooseSieves(std::string_view typed, const std::vector<SieveSeries>& own) {
  const std::string wanted = foldText(stripSpaces(typed));
  std::vector<std::string> names;
  for (const std::vector<SieveSeries>* group : {&own, &standardSieveSeries()}) {
    for (const SieveSeries& series : *group) {
      if (foldText(series.name) == wanted) return series;
      names.push_back(series.name);
    }
  }
  if (wanted.find_first_of("0123456789.") == 0) return makeSieveSeries("sieves", parseApertures(typed));
  throw InputError("sieves", fmt::format("there is no series \"{}\"; give {}, or apertures such as 45,75,106",
                                         abridged(typed), listInWords(names, "or")));
}

std::vector<SieveLine> sieveAnalysis(const SieveSeries& series,
                                     const std::function<std::optional<double>(double)>& passing) {
  std::vector<SieveLine> lines;
  for (const Sieve& sieve : series.sieves) {
    const std::optional<double> share = passing(sieve.aperture);
    lines.push_back({sieve, share ? std::optional(100 * *share) : share});
  }
  std::reverse(lines.begin(), lines.end());
  if (!series.description.empty()) {
    constexpr double trace = 5e-5;  // per cent: it prints as zero
    while (lines.size() > 1 && (!lines[0].passing || lines[1].passing > 100 - trace)) lines.erase(lines.begin());
    while (lines.size() > 1 && (!lines.back().passing || lines[lines.size() - 2].passing.value_or(100) < trace))
      lines.pop_back();
  }
  std::optional<double> above = 100;
  lines.push_back({{0}, 0});
  for (SieveLine& line : lines) {
    if (above && line.passing) line.retained = std::max(0.0, *above - *line.passing);
    above = line.passing;
  }
  return lines;
}

std::string formatSieveAnalysis(const std::vector<SieveLine>& lines) {
  const bool meshes = !lines.front().sieve.mesh.empty();
  const auto row = [&](std::string_view size, std::string_view mesh, std::string_view retained,
                       std::string_view passing) {
    return fmt::format("{:>12}{:>{}}{:>15}{:>14}\n", size, mesh, meshes ? 7 : 0, retained, passing);
  };
  std::string text = row("Sieve (µm)", meshes ? "Mesh" : "", "Retained (%)", "Passing (%)");
  for (const SieveLine& line : lines) {
    const bool pan = line.sieve.aperture == 0;
    text += row(pan ? "pan" : fmt::format("{:.6g}", line.sieve.aperture), pan && meshes ? "-" : line.sieve.mesh,
                percentText(line.retained), pan ? "-" : percentText(line.passing));
  }
  return text;
}

}  // namespace gibbsflow
