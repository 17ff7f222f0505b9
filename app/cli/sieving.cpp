#include "app/cli/sieving.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/messages/suggest.hpp"
#include "core/model/sizes/project_sieves.hpp"
#include "species/distribution.hpp"

namespace gibbsflow::cli {

Sieving::Sieving(const Arguments& arguments, const Flowsheet& flowsheet) {
  if (!arguments.has("--sieves") && !arguments.has("--stream")) return;
  series_ = chooseSieves(arguments.one("--sieves").value_or("astm"), sievesOf(flowsheet.project()));
  std::vector<std::string> names;
  for (const PlacedStream& stream : flowsheet.streams()) names.push_back(stream.name);
  for (const std::string& name : arguments.all("--stream")) {
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end()) throw InputError(name, "there is no such stream" + suggestOrList(name, names));
    streams_.push_back(found - names.begin());
  }
}

std::vector<std::pair<std::string, std::vector<SieveLine>>> Sieving::analyses(const Solution& solution) const {
  std::vector<std::pair<std::string, std::vector<SieveLine>>> all;
  for (std::size_t i = 0; i < (streams_.empty() ? solution.streams.size() : streams_.size()); ++i) {
    const std::size_t stream = streams_.empty() ? i : streams_[i];
    const PassingCurve curve(solution.flowsheet->grid(), solution.streams[stream].cells);
    const bool hasSolids = curve.passing(1).has_value();
    if (!hasSolids && streams_.empty()) continue;
    all.emplace_back(solution.flowsheet->streams()[stream].name,
                     hasSolids ? sieveAnalysis(series_, [&](double size) { return curve.passing(size); })
                               : std::vector<SieveLine>());
  }
  return all;
}

std::string Sieving::text(const Solution& solution) const {
  std::string text;
  for (const auto& [name, lines] : analyses(solution)) {
    text += fmt::format("{}{}\n{}", text.empty() ? "" : "\n", name,
                        lines.empty() ? "  no solids\n" : formatSieveAnalysis(lines));
  }
  return text;
}

Value Sieving::json(const Solution& solution) const {
  Value all = Value::object();
  for (const auto& [name, lines] : analyses(solution)) {
    Value& list = all[name] = Value::list();
    for (const SieveLine& line : lines) {
      list.items().push_back(
          Value::object({{"aperture", line.sieve.aperture}, {"retained", *line.retained}, {"passing", *line.passing}}));
    }
  }
  return all;
}

}  // namespace gibbsflow::cli
