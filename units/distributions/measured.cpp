#include "units/distributions/measured.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/import/size_analysis.hpp"
#include "core/model/project/named_files.hpp"
#include "core/model/sizes/smooth_curve.hpp"

namespace gibbsflow {
namespace {

struct MeasuredPassing {
  MeasuredCurve measured;
  SmoothCurve curve;

  double operator()(double size) const { return curve.passing(size); }
};

std::optional<double> readPanMinimum(Parameters& in) {
  return in.optionalNumber(
      Number("pan_min", dim::size, "Smallest size in the pan; the grid's if not given").above(0).example(5));
}

PassingFunction smoothed(Parameters& in, const MeasuredCurve& measured, std::optional<double> panMinimum) {
  if (!in.sound() || measured.points().empty()) return {};
  const double finest = measured.points().front().size;
  if (panMinimum >= finest && measured.pan() > 0) {
    in.refuse("pan_min", fmt::format("it must be under the finest size, {:.6g} µm", finest));
  }
  const double smallest = panMinimum.value_or(in.grid().min());
  if (const std::string pan = describePan(measured, in.grid(), smallest); !pan.empty())
    in.warn("", pan, Severity::notice);
  if (measured.oversize() > 0.01) {
    in.warn("",
            fmt::format("the oversize ({:.3g} % of the mass, over {:.4g} µm) was spread as a log-normal tail",
                        100 * measured.oversize(), measured.points().back().size),
            Severity::notice);
  }
  return MeasuredPassing{measured, SmoothCurve(measured, smallest, in.grid().max())};
}

/// Finest first.
struct SizeTable {
  std::string_view key;
  std::vector<double> sizes;
  std::vector<double> values;

  double total() const { return std::accumulate(values.begin(), values.end(), 0.0); }
};

MeasuredCurve curveOfShares(Parameters& in, const SizeTable& table, double pan) {
  const auto& [key, sizes, shares] = table;
  const std::size_t count = sizes.size();
  if (shares.size() + 1 < count || shares.size() > count + (sizes[0] > 0)) {
    in.refuse(key, fmt::format("{} sizes take {} shares (between them) or {} (retained on each), and there are {}",
                               count, count - 1, count, shares.size()));
  }
  const bool withPan = shares.size() > count;
  if (pan > 0 && (withPan || sizes[0] == 0)) in.refuse("pan", "the shares already include the pan");
  if (!(table.total() + pan > 0)) in.refuse(key, "they are all zero");
  if (!in.sound()) return {};
  std::vector<SizeClass> classes = {{0, sizes[0], withPan ? shares[0] : pan}};
  for (std::size_t i = 0; i + withPan < shares.size(); ++i) {
    classes.push_back({sizes[i], i + 1 < count ? sizes[i + 1] : HUGE_VAL, shares[i + withPan]});
  }
  return curveOfClasses(classes);
}

MeasuredCurve curveOfCumulative(Parameters& in, SizeTable table) {
  auto& [key, sizes, values] = table;
  if (values.size() != sizes.size()) {
    in.refuse(key, fmt::format("each of the {} sizes takes one value, and there are {}", sizes.size(), values.size()));
    return {};
  }
  if (*std::max_element(values.begin(), values.end()) > 1 + 1e-9) {
    in.warn(key, "some are above 1, so all were read as per cent", Severity::notice);
    for (double& value : values) value /= 100;
  }
  const bool passing = key == "passing";
  if (!passing && !std::is_sorted(values.rbegin(), values.rend()) && table.total() < 1.01) {
    in.warn(key, "these are not cumulative, so they were read as the share on each sieve", Severity::notice);
    return curveOfShares(in, table, sizes[0] > 0 ? std::max(0.0, 1 - table.total()) : 0);
  }
  std::vector<MeasuredCurve::Point> points;
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    points.push_back({sizes[i], passing ? values[i] : 1 - values[i]});
    if (values[i] > 1 + 1e-9) in.refuse(key, fmt::format("{:g} % is more than all", 100 * values[i]));
    if (sizes[i] == 0 && points[i].passing > 1e-9) in.refuse(key, "nothing can be finer than the size 0");
    if (i > 0 && points[i].passing < points[i - 1].passing - 1e-9) {
      in.refuse(key, fmt::format(
                         "it is cumulative, so it cannot {} from {:g} to {:g} µm; amounts in each class are \"shares\"",
                         passing ? "fall" : "rise", sizes[i - 1], sizes[i]));
    }
  }
  if (points.back().passing == 0) in.refuse(key, "all the mass lies above the largest size; give larger ones");
  return MeasuredCurve(points);
}

/// Puts the finest size first. Without sizes, the values are on the grid's first bins.
void order(Parameters& in, SizeTable& table) {
  if (!in.given("sizes")) {
    table.sizes = in.grid().binEdges();
    if (table.values.size() >= table.sizes.size()) {
      in.refuse(table.key, fmt::format("without \"sizes\" there is one value to a bin, and the grid has {}",
                                       in.grid().binCount()));
    }
    table.sizes.resize(table.values.size() + 1);
    if (table.key != "shares") table.sizes.erase(table.sizes.begin());
    return;
  }
  if (table.sizes.size() > 1 && table.sizes.front() > table.sizes.back()) {
    std::reverse(table.sizes.begin(), table.sizes.end());
    std::reverse(table.values.begin(), table.values.end());
  }
  const auto unordered = std::adjacent_find(table.sizes.begin(), table.sizes.end(), std::greater_equal());
  if (unordered != table.sizes.end()) {
    in.refuse("sizes", fmt::format("they must rise or fall throughout, and do not at {:g} µm", *unordered));
  }
  if (table.sizes.size() < 2) in.refuse("sizes", "at least two are needed");
}

/// A choice between `auto` and the words of one of the reader's options.
template <class Enum>
std::optional<Enum> readCorrection(Parameters& in, std::string_view key, std::string_view help,
                                   std::span<const std::string_view> names,
                                   std::span<const std::string_view> meanings) {
  std::vector<Choice> choices = {{"auto", "Found from the file"}};
  for (std::size_t i = 0; i < names.size(); ++i) choices.push_back({names[i], meanings[i]});
  const std::size_t index = in.choice(key, help, std::move(choices));
  return index == 0 ? std::nullopt : std::optional(static_cast<Enum>(index - 1));
}

/// The reader's advice names the command's options, which here are keys.
std::string inOwnWords(const Message& message) {
  std::string text = message.text;
  for (const std::string key : {"unit", "values", "edge", "basis", "sample", "sheet"}) {
    for (std::size_t at = text.find("--" + key); at != std::string::npos; at = text.find("--" + key)) {
      text.replace(at, key.size() + 2, '"' + key + '"');
    }
  }
  const Place& place = message.place;
  return fmt::format("{}{}: {}", place.file, place.line > 0 ? fmt::format(":{}:{}", place.line, place.column) : "",
                     text);
}

}  // namespace

PassingFunction readSizeTable(Parameters& in) {
  SizeTable table{in.given("shares")                             ? "shares"
                  : in.given("retained") && !in.given("passing") ? "retained"
                                                                 : "passing"};
  const auto read = [&](std::string_view key, std::string_view when, std::string_view help,
                        const std::vector<double>& example) {
    in.when(table.key == key, when,
            [&] { table.values = in.numbers(Number(key, dim::fraction, help).between(0, 1e15), example); });
  };
  in.when(in.given("sizes") || !in.given(table.key), "unless the values are on the grid's bins", [&] {
    table.sizes = in.numbers(
        Number("sizes", dim::size, "Sieve apertures or class edges, rising or falling; 0 is the pan").between(0, 1e7),
        {20, 45, 75, 106, 150});
  });
  read("passing", "without shares or retained", "Cumulative share finer than each size",
       {0.01, 0.15, 0.55, 0.85, 0.98});
  read("retained", "instead of passing", "Cumulative share coarser than each size", {0.99, 0.85, 0.45, 0.15, 0.02});
  read("shares", "instead of passing", "Amount on each size, or between the sizes, on any scale",
       {0.14, 0.4, 0.3, 0.13, 0.02});
  double pan = 0;
  in.when(table.key == "shares", "with shares", [&] {
    pan = in.number(Number("pan", dim::fraction, "Amount under the finest size, on the scale of the shares")
                        .between(0, 1e15)
                        .byDefault(0));
  });
  const std::optional<double> panMinimum = readPanMinimum(in);
  if (in.mixesUnits(table.key) && *std::max_element(table.values.begin(), table.values.end()) > 1) {
    in.refuse(table.key, "a bare number is a fraction here, so write % on all of them or on none");
  }
  if (in.sound()) order(in, table);
  if (!in.sound()) return {};
  if (table.key != "shares") return smoothed(in, curveOfCumulative(in, table), panMinimum);

  const double total = table.total() + pan;
  if (std::abs(total - 1) > 0.005 && std::abs(total - 100) > 0.5) {
    in.warn("shares", fmt::format("they add up to {:.6g}, which was taken as the whole sample", total),
            Severity::notice);
  }
  return smoothed(in, curveOfShares(in, table, pan), panMinimum);
}

std::span<const MeasuredCurve::Point> measuredPoints(const PassingFunction& passing) {
  const auto* known = passing.target<MeasuredPassing>();
  return known != nullptr ? known->measured.points() : std::span<const MeasuredCurve::Point>();
}

PassingFunction readSizeFile(Parameters& in) {
  const std::string path = in.text("path", "A size analysis, as text or a workbook, relative to the project");
  SizeOptions options;
  options.sheet = in.text("sheet", "Which sheet of a workbook, by name or number; found if not given", false);
  options.sample = in.text("sample", "Which sample, by name or number; the first if not given", false);
  options.unit = readCorrection<SizeUnit>(in, "unit", "Unit of the file's sizes", sizeUnitNames, sizeUnitMeanings);
  options.values =
      readCorrection<SizeValues>(in, "values", "What the file's values are", sizeValuesNames, sizeValuesMeanings);
  options.edge =
      readCorrection<SizeEdge>(in, "edge", "Where each size stands in its class", sizeEdgeNames, sizeEdgeMeanings);
  options.basis =
      readCorrection<SizeBasis>(in, "basis", "What the file's distribution counts", sizeBasisNames, sizeBasisMeanings);
  const std::optional<double> panMinimum = readPanMinimum(in);
  if (!in.sound()) return {};
  try {
    const SizeAnalysis analysis = readSizeAnalysis(locateFile(in.folder(), path), options);
    for (const Message& message : analysis.sample().messages) in.warn("path", inOwnWords(message), message.severity);
    return smoothed(in, analysis.sample().curve, panMinimum);
  } catch (const InputError& error) {
    const Message& message = error.messages().front();
    const auto isAbout = [&](const char* words) { return message.text.find(words) != std::string::npos; };
    in.refuse(isAbout("no sheet \"") ? "sheet" : isAbout("sample \"") ? "sample" : "path", inOwnWords(message));
    return {};
  }
}

}  // namespace gibbsflow
