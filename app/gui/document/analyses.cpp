#include "app/gui/document/analyses.hpp"

#include <algorithm>
#include <cmath>

#include "app/gui/document/completion.hpp"
#include "species/distribution.hpp"
#include "units/distributions/table_entry.hpp"

namespace gibbsflow::gui {

std::optional<MeasuredCurve> analysisOf(const Flowsheet& flowsheet, const std::string& stream) {
  const Field* sizes = findField(flowsheet.fields(stream), "analysis.sizes");
  const Field* passing = findField(flowsheet.fields(stream), "analysis.passing");
  if (sizes == nullptr || passing == nullptr || sizes->value.items().empty() ||
      sizes->value.items().size() != passing->value.items().size())
    return std::nullopt;
  std::vector<MeasuredCurve::Point> points;
  for (const Value& size : sizes->value.items())
    points.push_back({size.number(), passing->value.items()[points.size()].number()});
  return MeasuredCurve(points);
}

std::optional<double> misfitOf(const MeasuredCurve& analysis, const Solution& solution, const std::string& stream) {
  constexpr double tail = 0.005;  // an instrument's empty classes would otherwise dilute the mean
  const std::optional<std::size_t> index = solution.flowsheet->findStream(stream);
  if (!index) return std::nullopt;
  const PassingCurve curve(solution.flowsheet->grid(), solution.streams[*index].cells);
  double squares = 0;
  int count = 0;
  for (const auto& [size, measured] : analysis.points()) {
    const std::optional<double> solved = curve.passing(size);
    if (!solved || std::max(*solved, measured) < tail || std::min(*solved, measured) > 1 - tail) continue;
    squares += std::pow(100 * (*solved - measured), 2);
    ++count;
  }
  return count > 0 ? std::optional(std::sqrt(squares / count)) : std::nullopt;
}

void holdAnalysis(Document& document, const QString& stream, const MeasuredCurve& curve) {
  Value analysis = tableEntryOf(curve);
  analysis.erase("model");
  document.edit(QObject::tr("Hold an analysis against %1").arg(stream),
                [&](Project& project) { project.set(stream.toStdString() + ".analysis", analysis); });
}

}  // namespace gibbsflow::gui
