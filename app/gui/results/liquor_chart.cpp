#include "app/gui/results/liquor_chart.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "app/gui/document/completion.hpp"
#include "app/gui/text.hpp"
#include "core/model/flowsheet/liquor_law_choice.hpp"
#include "core/model/parameters/labels.hpp"

namespace gibbsflow::gui {
namespace {

struct Sample {
  std::string name;
  Liquor liquor;
  double temperature;
};

/// The caustic liquors of the tanks that are on line, or else of the streams.
std::vector<Sample> samplesOf(const Solution& solution, bool tanks) {
  const Flowsheet& flowsheet = *solution.flowsheet;
  std::vector<Sample> samples;
  for (std::size_t i = 0; i < solution.streams.size(); ++i) {
    const Stream& stream = solution.streams[i];
    const PlacedUnit& source = flowsheet.units()[flowsheet.streams()[i].from];
    const bool wanted = !tanks || (source.type->hasContents && !isOffLine(flowsheet, source.name));
    if (wanted && LiquorProperties(stream.liquor).assay().caustic > 0)
      samples.push_back({tanks ? source.name : flowsheet.streams()[i].name, stream.liquor, stream.temperature});
  }
  return samples;
}

/// The liquor at temperatures to either side of all the samples', or from nearly water to well past its own strength.
std::vector<Sample> variationsOf(const Sample& sample, LiquorAxis axis, std::span<const Sample> samples) {
  constexpr int steps = 60;
  constexpr double margin = 10;  // K
  constexpr double strongest = 1.35;
  const auto [coldest, hottest] = std::ranges::minmax(samples, {}, &Sample::temperature);
  const double low = std::max(std::min(coldest.temperature, sample.temperature) - margin, 0.0);
  const double high = std::max(hottest.temperature, sample.temperature) + margin;
  std::vector<Sample> variations(steps + 1, sample);
  for (int i = 0; i <= steps; ++i) {
    if (axis == LiquorAxis::temperature)
      variations[i].temperature = std::lerp(low, high, static_cast<double>(i) / steps);
    if (axis == LiquorAxis::caustic) variations[i].liquor[Component::water] *= (steps + 1) / (strongest * (i + 1));
  }
  return variations;
}

/// Calls `use` with the law of that property.
template <typename Use>
void withLaw(LiquorLaws& laws, LiquorProperty property, const Use& use) {
  if (property == LiquorProperty::solubility) return use(laws.solubility);
  property == LiquorProperty::density ? use(laws.density) : use(laws.viscosity);
}

class LiquorPlotter {
 public:
  LiquorPlotter(const Flowsheet& flowsheet, LiquorProperty property, LiquorAxis axis, const DisplayUnits& units)
      : flowsheet_(flowsheet),
        property_(property),
        axis_(axis),
        across_(units.of(axis == LiquorAxis::temperature ? dim::temperature : dim::concentration)),
        up_(units.of(property == LiquorProperty::solubility ? dim::concentration
                     : property == LiquorProperty::density  ? dim::density
                                                            : dim::viscosity)) {}

  Chart chartOf(const Sample& shown, std::span<const Sample> samples, const QString& samplesName) const {
    const QString quantity = labelOf(keyOf(property_));
    const bool solubility = property_ == LiquorProperty::solubility;
    Chart chart{.title = QObject::tr("%1 of the liquor in %2").arg(quantity, qt(shown.name)),
                .x = {withUnit(axis_ == LiquorAxis::temperature ? QObject::tr("Temperature") : QObject::tr("Caustic"),
                               across_)},
                .y = {withUnit(solubility ? QObject::tr("Al₂O₃") : quantity, up_)},
                .series = curvesOf(variationsOf(shown, axis_, samples))};
    Series points = seriesOf(samples, flowsheet_.laws());
    points.name = solubility ? QObject::tr("%1, at saturation").arg(samplesName) : samplesName;
    points.style = Series::Style::points;
    for (const Sample& sample : samples) points.pointNames << qt(sample.name);
    chart.series.push_back(points);
    if (!solubility) return chart;
    points.name = QObject::tr("%1, as they are").arg(samplesName);
    points.colour = 3;
    for (std::size_t i = 0; i < samples.size(); ++i)
      points.y[i] = up_.fromDefault(LiquorProperties(samples[i].liquor, flowsheet_.laws()).assay().alumina);
    chart.series.push_back(std::move(points));
    return chart;
  }

 private:
  Series seriesOf(std::span<const Sample> samples, const LiquorLaws& laws) const {
    constexpr double kilogramsPerTonne = 1000;
    Series series;
    for (const auto& [name, liquor, temperature] : samples) {
      const LiquorProperties properties(liquor, laws);
      series.x.push_back(
          across_.fromDefault(axis_ == LiquorAxis::temperature ? temperature : properties.assay().caustic));
      series.y.push_back(up_.fromDefault(property_ == LiquorProperty::solubility ? properties.saturation(temperature)
                                         : property_ == LiquorProperty::density
                                             ? kilogramsPerTonne * properties.density(temperature)
                                             : properties.viscosity(temperature)));
    }
    return series;
  }

  /// The project's own law, and then, dashed, each published one that is not just that.
  std::vector<Series> curvesOf(std::span<const Sample> variations) const {
    static const std::vector<Field> declared = surveyLiquorLaws();
    const std::vector<Choice>& models = findField(declared, keyOf(property_) + ".model")->choices;
    LiquorLaws laws = flowsheet_.laws();
    std::vector<Series> curves{seriesOf(variations, laws)};
    withLaw(laws, property_, [&]<typename Model>(LiquorLaw<Model>& law) {
      const Model chosen = law.model;
      const double factor = std::exchange(law.factor, 1);
      const auto nameOf = [&](Model model) { return qt(humanName(models[static_cast<std::size_t>(model)])); };
      curves.front().name =
          QObject::tr("%1, in use").arg(nameOf(chosen) + (factor == 1 ? "" : " × " + QString::number(factor, 'g', 4)));
      for (int model = 0; model < static_cast<int>(Model::formula); ++model) {
        law.model = static_cast<Model>(model);
        if (law.model == chosen && factor == 1) continue;
        Series& curve = curves.emplace_back(seriesOf(variations, laws));
        curve.name = nameOf(law.model);
        curve.style = Series::Style::dashed;
        curve.colour = model + 1;
      }
    });
    return curves;
  }

  const Flowsheet& flowsheet_;
  LiquorProperty property_;
  LiquorAxis axis_;
  ShownUnit across_;
  ShownUnit up_;
};

}  // namespace

std::string keyOf(LiquorProperty property) {
  return property == LiquorProperty::solubility ? "solubility"
         : property == LiquorProperty::density  ? "density"
                                                : "viscosity";
}

Chart liquorChart(const Solution& solution, const std::string& selected, LiquorProperty property, LiquorAxis axis,
                  const DisplayUnits& units) {
  const std::vector<Sample> tanks = samplesOf(solution, true);
  const std::vector<Sample> streams = samplesOf(solution, false);
  if (streams.empty()) return {.placeholder = QObject::tr("No stream carries caustic liquor.")};
  const std::vector<Sample>& samples = tanks.empty() ? streams : tanks;
  const Sample* shown = &samples[(samples.size() - 1) / 2];
  for (const std::vector<Sample>* list : {&tanks, &streams}) {
    if (const auto found = std::ranges::find(*list, selected, &Sample::name); found != list->end()) shown = &*found;
  }
  return LiquorPlotter(*solution.flowsheet, property, axis, units)
      .chartOf(*shown, samples, tanks.empty() ? QObject::tr("Streams") : QObject::tr("Tanks"));
}

}  // namespace gibbsflow::gui
