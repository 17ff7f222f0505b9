#include "app/gui/document/size_forms.hpp"

#include <algorithm>
#include <cmath>

#include "app/gui/document/completion.hpp"
#include "core/model/formulas/formulas.hpp"
#include "core/studies/settings.hpp"
#include "units/distributions/distributions.hpp"

namespace gibbsflow::gui {
namespace {

/// The shares one standard deviation either side of a normal distribution's middle.
constexpr double lowShare = 0.158655253931457;
constexpr double highShare = 1 - lowShare;

/// As the unit reads it, with its preset's keys.
Value effectiveGroup(std::span<const Field> fields, const std::string& path) {
  Value group = Value::object();
  for (const Field& field : fields) {
    if (parentOf(field.path) == path && !field.written.isNull()) group[lastKeyOf(field.path)] = field.written;
  }
  return group;
}

/// Empty if the distribution is faulty.
PassingFunction curveOf(const Flowsheet& flowsheet, const std::string& name, const std::string& path) {
  const Value group = effectiveGroup(flowsheet.fields(name), path);
  const FormulaValues values = flowsheet.formulas().byTag(flowsheet.formulas().startValues());
  Reading reading{.purpose = Reading::Purpose::build,
                  .name = join(name, path),
                  .own = &group,
                  .grid = &flowsheet.grid(),
                  .project = &flowsheet.project(),
                  .formulaValues = &values};
  PassingFunction curve;
  reading.run([&curve](Parameters& in) { curve = readDistribution(in); });
  return reading.faulty || reading.provisional ? PassingFunction() : curve;
}

double sizeAt(const PassingFunction& passing, double share) {
  constexpr int halvings = 60;
  double low = 1e-4;  // µm, the limits of any grid
  double high = 1e8;
  for (int i = 0; i < halvings; ++i) {
    const double middle = std::sqrt(low * high);
    (passing(middle) < share ? low : high) = middle;
  }
  return high;
}

/// To a part in 1e10 of the whole, which drops the noise of subtraction.
double tidyShare(double share) {
  constexpr double parts = 1e10;
  return std::round(std::clamp(share, 0.0, 1.0) * parts) / parts;
}

Value tableOf(const PassingFunction& passing) {
  constexpr double tail = 1e-4;
  constexpr int steps = 24;
  const double finest = sizeAt(passing, tail);
  const double coarsest = sizeAt(passing, 1 - tail);
  std::vector<double> sizes;
  std::vector<double> shares;
  for (int i = 0; i <= steps; ++i) {
    const double size = roundToDigits(finest * std::pow(coarsest / finest, static_cast<double>(i) / steps), 3);
    if (!sizes.empty() && size == sizes.back()) continue;
    sizes.push_back(size);
    shares.push_back(roundToDigits(tidyShare(passing(size)), 5));
  }
  return Value::object({{"sizes", Value::listOf(sizes)}, {"passing", Value::listOf(shares)}});
}

}  // namespace

bool choosesDistribution(const Field& field) {
  return std::ranges::count(field.choices, "lognormal", &Choice::name) > 0;
}

Value sizeTableAs(const Flowsheet& flowsheet, const std::string& name, const std::string& path,
                  const std::string& column) {
  const PassingFunction passing = curveOf(flowsheet, name, path);
  if (!passing) throw InputError(join(name, path), "mend the table first, so that its values can be converted");
  Value group = effectiveGroup(flowsheet.fields(name), path);
  if (group.find("sizes") == nullptr) group["sizes"] = Value::listOf(flowsheet.grid().binEdges());
  const Field* given = findField(flowsheet.fields(name), path + ".sizes");
  std::vector<double> sizes;
  for (const Value& size : (given != nullptr ? given->value : group["sizes"]).items()) sizes.push_back(size.number());
  const auto finer = [&](double size) { return size > 0 ? passing(size) : 0; };
  std::vector<double> values;
  for (const double size : sizes) {
    double next = HUGE_VAL;
    for (const double other : sizes) next = other > size ? std::min(next, other) : next;
    const double upTo = column == "shares" && std::isfinite(next) ? finer(next) : 1;
    values.push_back(tidyShare(column == "passing" ? finer(size) : upTo - finer(size)));
  }
  const Value* preset = flowsheet.project().find(name + ".preset");
  for (const std::string key : {"passing", "retained", "shares", "pan"}) {
    group.erase(key);
    if (preset != nullptr && flowsheet.project().find(join(preset->text(), join(path, key))) != nullptr)
      group[key] = key == "pan" && column == "shares" ? Value(0) : Value();
  }
  group[column] = Value::listOf(values);
  if (const double pan = tidyShare(finer(std::ranges::min(sizes))); column == "shares" && pan > 0) group["pan"] = pan;
  return group;
}

std::optional<Value> distributionAs(const Flowsheet& flowsheet, const std::string& name, const std::string& path,
                                    const std::string& law) {
  const PassingFunction passing = curveOf(flowsheet, name, path);
  if (!passing) return std::nullopt;
  if (law == "table") return tableOf(passing);
  const double spread = std::log(sizeAt(passing, highShare) / sizeAt(passing, lowShare));
  Value group = Value::object({{"d50", roundToDigits(sizeAt(passing, 0.5), 4)}});
  if (const Field* median = findField(flowsheet.fields(name), path + ".d50")) group["d50"] = median->written;
  if (law == "lognormal") {
    group["sigma"] = roundToDigits(std::exp(spread / 2), 4);
  } else if (law == "rosin_rammler") {
    group["sharpness"] = roundToDigits(std::log(std::log(lowShare) / std::log(highShare)) / spread, 4);
  } else {
    return std::nullopt;
  }
  return group;
}

}  // namespace gibbsflow::gui
