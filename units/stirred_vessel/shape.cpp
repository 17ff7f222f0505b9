#include "units/stirred_vessel/shape.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "units/stirred_vessel/standalone.hpp"

namespace gibbsflow {
namespace {

using std::numbers::pi;

/// Reads lengths in m, and gives them as shares of the vessel's diameter.
struct Ruler {
  double share(Parameters& in, Number declared, std::optional<double> byDefault = {}) const {
    if (byDefault) declared.byDefault(*byDefault * diameter);
    return in.number(declared) / diameter;
  }
  std::string text(double share) const { return fmt::format("{:.4g} m", share * diameter); }

  double diameter;
};

Number length(std::string_view key, std::string_view help) {
  return Number(key, dim::length, help).above(0).atMost(1e4);
}

VesselShape::Impeller readImpeller(Parameters& in, const Ruler& ruler, ImpellerKind kind) {
  const ImpellerKind chosen = readImpellerKind(in, "type");
  VesselShape::Impeller impeller = VesselShape::standard(in.given("type") ? chosen : kind).impellers.front();
  impeller.diameter = ruler.share(in, length("diameter", "From tip to tip"), impeller.diameter);
  impeller.clearance = ruler.share(in, length("clearance", "Height of its centre"), impeller.clearance);
  impeller.blades = static_cast<int>(
      in.number(Number("blades", dim::none, "Number of blades").between(2, 24).whole().byDefault(impeller.blades)));
  impeller.bladeWidth =
      ruler.share(in, length("blade_width", "Across a blade"), impeller.bladeWidth * impeller.diameter) /
      impeller.diameter;
  in.when(impeller.kind == ImpellerKind::pitchedBlade, "to a pitched_blade", [&] {
    impeller.pitch = in.number(Number("pitch", dim::none, "Degrees from the horizontal").between(10, 90).byDefault(45));
    impeller.pumpsUp = in.choice("pumping", "Which way it pumps", {{"down", "Downward"}, {"up", "Upward"}}) == 1;
  });
  return impeller;
}

void checkPlace(Parameters& in, const Ruler& ruler, const VesselShape& shape) {
  const VesselShape::Impeller& impeller = shape.impellers.back();
  const double low = impeller.clearance - impeller.reach();
  const double high = impeller.clearance + impeller.reach();
  const double room = 1 - (shape.baffles > 0 ? 2 * shape.baffleWidth : 0);
  if (impeller.diameter >= room) {
    in.refuse("diameter",
              fmt::format("the impeller is {} across; it must be less than the {} that wall and baffles leave",
                          ruler.text(impeller.diameter), ruler.text(room)));
  } else if (const double bottom = shape.bottomAt(impeller.diameter / 2); low <= bottom || high >= shape.height) {
    in.refuse("clearance",
              fmt::format("the blades reach from {} to {}; they must lie between the bottom at {} and the "
                          "surface at {}",
                          ruler.text(low), ruler.text(high), ruler.text(bottom), ruler.text(shape.height)));
  } else if (const auto& tube = shape.draughtTube;
             tube && high > tube->bottom && low < tube->top && impeller.diameter >= tube->diameter) {
    in.refuse("diameter", fmt::format("the impeller is {} across; it must be less than the draught tube's {}",
                                      ruler.text(impeller.diameter), ruler.text(tube->diameter)));
  }
  for (std::size_t other = 0; other + 1 < shape.impellers.size(); ++other) {
    const VesselShape::Impeller& before = shape.impellers[other];
    if (std::abs(before.clearance - impeller.clearance) < before.reach() + impeller.reach()) {
      in.refuse("clearance", fmt::format("at {} its blades meet those of impeller {}; each needs a height of its own",
                                         ruler.text(impeller.clearance), other + 1));
    }
  }
}

void readCone(Parameters in, const Ruler& ruler, VesselShape& shape) {
  const double height = ruler.share(in, length("height", "Where the cone meets the wall"));
  const double diameter = ruler.share(in, Number("diameter", dim::length, "Of its flat bottom").atLeast(0), 0);
  if (!in.active()) return;
  if (height >= shape.height)
    in.refuse("height",
              fmt::format("{} must be under the surface at {}", ruler.text(height), ruler.text(shape.height)));
  if (diameter >= 1)
    in.refuse("diameter", fmt::format("{} must be less than the vessel's {}", ruler.text(diameter), ruler.text(1)));
  shape.coneHeight = height;
  shape.coneDiameter = diameter;
}

void readDraughtTube(Parameters in, const Ruler& ruler, VesselShape& shape) {
  const VesselShape::DraughtTube tube{ruler.share(in, length("diameter", "Of the tube")),
                                      ruler.share(in, length("bottom", "Height of its lower end")),
                                      ruler.share(in, length("top", "Height of its upper end"))};
  if (!in.active()) return;
  const double bottom = shape.bottomAt(tube.diameter / 2);
  if (tube.diameter >= 1) {
    in.refuse("diameter",
              fmt::format("{} must be less than the vessel's {}", ruler.text(tube.diameter), ruler.text(1)));
  } else if (tube.bottom <= bottom || tube.bottom >= tube.top || tube.top >= shape.height) {
    in.refuse("",
              fmt::format("the tube runs from {} up to {}; it must lie between the bottom at {} and the surface at {}",
                          ruler.text(tube.bottom), ruler.text(tube.top), ruler.text(bottom), ruler.text(shape.height)));
  }
  shape.draughtTube = tube;
}

}  // namespace

std::string_view nameOf(ImpellerKind kind) {
  return kind == ImpellerKind::rushton ? "rushton" : "pitched_blade";
}

ImpellerKind readImpellerKind(Parameters& in, std::string_view key) {
  return static_cast<ImpellerKind>(in.choice(
      key, "Kind of impeller", {{"rushton", "A disc with upright blades"}, {"pitched_blade", "Tilted blades"}}));
}

double VesselShape::Impeller::reach() const {
  return bladeWidth * diameter * std::sin(pitch * pi / 180) / 2;
}

VesselShape VesselShape::standard(ImpellerKind kind) {
  VesselShape shape;
  if (kind == ImpellerKind::pitchedBlade) shape.impellers = {{.kind = kind, .blades = 4, .pitch = 45}};
  return shape;
}

double VesselShape::bottomAt(double radius) const {
  return coneHeight * std::max(2 * radius - coneDiameter, 0.0) / (1 - coneDiameter);
}

double VesselShape::volume() const {
  return pi / 4 * (height - coneHeight + coneHeight * (1 + coneDiameter + coneDiameter * coneDiameter) / 3);
}

double VesselShape::diameterFor(double cubicMetres) const {
  return std::cbrt(cubicMetres / volume());
}

Value VesselShape::json() const {
  Value file = Value::object({{"height", height},
                              {"baffles", Value::object({{"count", baffles}, {"width", baffleWidth}})},
                              {"impellers", Value::list()}});
  for (const Impeller& impeller : impellers) {
    Value& entry = file["impellers"].items().emplace_back(Value::object({{"type", nameOf(impeller.kind)},
                                                                         {"diameter", impeller.diameter},
                                                                         {"clearance", impeller.clearance},
                                                                         {"blades", impeller.blades}}));
    entry["blade_width"] = impeller.bladeWidth * impeller.diameter;
    if (impeller.kind != ImpellerKind::pitchedBlade) continue;
    entry["pitch"] = impeller.pitch;
    entry["pumping"] = impeller.pumpsUp ? "up" : "down";
  }
  if (draughtTube) {
    file["draught_tube"] = Value::object(
        {{"diameter", draughtTube->diameter}, {"bottom", draughtTube->bottom}, {"top", draughtTube->top}});
  }
  if (coneHeight > 0) file["cone"] = Value::object({{"height", coneHeight}, {"diameter", coneDiameter}});
  return file;
}

VesselFile readVesselShape(Parameters& in, ImpellerKind kind) {
  constexpr double tallest = 10;
  VesselFile file{VesselShape::standard(kind)};
  VesselShape& shape = file.shape;
  in.text("description", "What the vessel is", false);
  const Ruler ruler{
      in.number(length("diameter", "Of the vessel; without it, all lengths are shares of the diameter").byDefault(1))};
  shape.height = ruler.share(in, length("height", "Of the liquid, from the lowest point"), shape.height);
  if (shape.height > tallest) {
    in.refuse("height", fmt::format("{} is more than {} times the vessel's diameter of {}", ruler.text(shape.height),
                                    tallest, ruler.text(1)));
  }
  Parameters baffles = in.group("baffles", "Thin plates along the wall, of the full height");
  shape.baffles = static_cast<int>(
      baffles.number(Number("count", dim::none, "Evenly spaced").between(0, 24).whole().byDefault(shape.baffles)));
  shape.baffleWidth = ruler.share(baffles, length("width", "From the wall inward"), shape.baffleWidth);
  readCone(in.optionalGroup("cone", "A conical bottom"), ruler, shape);
  readDraughtTube(in.optionalGroup("draught_tube", "A thin open tube round the axis"), ruler, shape);

  std::vector<Parameters> impellers = in.groups("impellers", "On one shaft; the first gives D", false);
  file.namesImpellers = !impellers.empty();
  if (impellers.empty()) {
    checkPlace(in, ruler, shape);
  } else {
    shape.impellers.clear();
  }
  for (Parameters& impeller : impellers) {
    shape.impellers.push_back(readImpeller(impeller, ruler, kind));
    checkPlace(impeller, ruler, shape);
    file.namesImpellers = file.namesImpellers && impeller.given("type");
  }
  if (in.given("diameter")) file.volume = shape.volume() * std::pow(ruler.diameter, 3);
  return file;
}

VesselFile loadVesselFile(const std::filesystem::path& path, ImpellerKind kind) {
  return Standalone::ofFile(path, "vessel").read([kind](Parameters& in) { return readVesselShape(in, kind); });
}

}  // namespace gibbsflow
