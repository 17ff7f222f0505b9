#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "units/stirred_vessel/paper/page.hpp"

namespace gibbsflow {
namespace {

constexpr double panelWidth = 340;
constexpr double panelHeight = 220;

std::string_view colourOf(ImpellerKind impeller) {
  return impeller == ImpellerKind::rushton ? "#0072b2" : "#d55e00";
}

std::string label(double x, double y, std::string_view anchor, std::string_view words,
                  std::string_view colour = "#222") {
  return fmt::format("<text x='{:.1f}' y='{:.1f}' text-anchor='{}' fill='{}'>{}</text>\n", x, y, anchor, colour, words);
}

/// β0 upward, against a logarithmic axis.
struct Panel {
  double x(double value) const {
    return left + panelWidth * (std::log10(value) - firstDecade) / (lastDecade - firstDecade);
  }
  double y(double beta0) const { return top + panelHeight * (1 - beta0 / shownBeta0 / highest); }
  std::string at(double value, double beta0) const { return fmt::format("{:.1f},{:.1f} ", x(value), y(beta0)); }

  static std::string line(std::string_view points, std::string_view colour, double width) {
    return fmt::format("<polyline points='{}' fill='none' stroke='{}' stroke-width='{}'/>\n", points, colour, width);
  }

  std::string dot(double value, const PaperResult& result) const {
    return fmt::format("<circle cx='{:.1f}' cy='{:.1f}' r='3.5' fill='{}'/>\n", x(value), y(result.beta0Observed),
                       colourOf(result.given->impeller));
  }

  std::string frame(std::string_view title, std::string (*tick)(double)) const {
    constexpr int step = 2;
    std::string svg = label(left, top - 12, "start", title);
    for (int level = 0; level <= highest; level += step) {
      const double beta0 = level * shownBeta0;
      svg += line(at(std::pow(10, firstDecade), beta0) + at(std::pow(10, lastDecade), beta0), "#ddd", 1) +
             label(left - 8, y(beta0) + 4, "end", fmt::format("{}", level));
    }
    for (int decade = firstDecade; decade <= lastDecade; ++decade)
      svg += label(x(std::pow(10, decade)), top + panelHeight + 18, "middle", tick(std::pow(10, decade)));
    return svg;
  }

  double left;
  double top;
  int firstDecade;
  int lastDecade;
  double highest;
};

std::string againstShear(const Panel& panel, std::span<const PaperResult> results) {
  constexpr int pointsToDecade = 40;
  std::string svg = panel.frame("Against the mean shear in 1/s; the law in grey",
                                [](double shear) { return fmt::format("{:g}", shear); });
  const Cementation law;
  std::string curve;
  for (int i = panel.firstDecade * pointsToDecade; i <= panel.lastDecade * pointsToDecade; ++i) {
    const double shear = std::pow(10, static_cast<double>(i) / pointsToDecade);
    curve += panel.at(shear, law.cemented(law.collisionConstant(shear)));
  }
  svg += Panel::line(curve, "#888", 1.5);
  for (const PaperResult& each : results) svg += panel.dot(each.meanShear, each);
  return svg;
}

}  // namespace

std::string paperPlot(std::span<const PaperRun> runs) {
  const std::vector<PaperResult> results = paperResults(runs);
  const double highest =
      2 * std::ceil(std::ranges::max(results, {}, &PaperResult::beta0Observed).beta0Observed / shownBeta0 / 2);
  std::string svg =
      "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 840 630' font-family='sans-serif' font-size='13'>\n"
      "<rect width='840' height='630' fill='white'/>\n" +
      label(50, 26, "start", "Observed β0 in 1e-15 m³/s") +
      label(470, 26, "start", titleOf(ImpellerKind::rushton), colourOf(ImpellerKind::rushton)) +
      label(600, 26, "start", titleOf(ImpellerKind::pitchedBlade), colourOf(ImpellerKind::pitchedBlade));
  int place = 0;
  for (const ScaleUpRule rule : {ScaleUpRule::reynolds, ScaleUpRule::dissipation, ScaleUpRule::tipSpeed}) {
    const Panel panel{place % 2 == 0 ? 50.0 : 470.0, place < 2 ? 75.0 : 375.0, -3, 1, highest};
    ++place;
    svg += panel.frame(fmt::format("At constant {}", titleOf(rule)), volumeText);
    for (const ImpellerKind impeller : {ImpellerKind::rushton, ImpellerKind::pitchedBlade}) {
      std::string curve;
      for (const PaperResult& each : seriesOf(results, impeller, rule)) {
        curve += panel.at(each.volume, each.beta0Observed);
        svg += panel.dot(each.volume, each);
      }
      svg += Panel::line(curve, colourOf(impeller), 2);
    }
  }
  constexpr double aboveLawsPeak = 10;
  return svg + againstShear({470, 375, -1, 4, std::max(highest, aboveLawsPeak)}, results) + "</svg>\n";
}

}  // namespace gibbsflow
