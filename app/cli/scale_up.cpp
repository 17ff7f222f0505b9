#include <fmt/core.h>

#include <algorithm>
#include <ostream>

#include "app/cli/command.hpp"
#include "core/model/parameters/reading.hpp"
#include "core/model/project/json.hpp"
#include "units/kinetics/agitation.hpp"

namespace gibbsflow::cli {
namespace {

/// The options are the parameters of a tank's `agitation` and of the Mumtaz rate, and are read by the same code.
struct Study {
  explicit Study(Parameters& in) {
    base = readAgitation(in, in.number(Number("volume", dim::volume, "Volume of the base vessel").above(0)))
               .value_or(Agitation());
    cementation = readCementation(in);
    in.when(in.given("to"), "with --to",
            [&] { volumes = in.numbers(Number("to", dim::volume, "Volumes to scale to").above(0), {1}); });
    if (volumes.empty()) {
      for (const double ratio : {0.01, 0.1, 1.0, 10.0, 100.0}) volumes.push_back(ratio * base.volume);
    }
  }

  Agitation base;
  Cementation cementation;
  std::vector<double> volumes;
};

std::vector<Option> options() {
  return {{"--volume", "VOLUME", "Volume of the base vessel, in m3 or with a unit", true},
          {"--speed", "SPEED", "Its impeller speed, in rpm or with a unit", true},
          {"--impeller", "NAME", "rushton (the default) or pitched_blade"},
          {"--power-number", "PO", "Instead of the impeller's"},
          {"--diameter", "LENGTH", "Of the impeller; by default a third of a vessel as wide as it is high"},
          {"--kinematic-viscosity", "NU", "In m2/s; 1e-6 by default"},
          {"--zones", "JSON", R"(Shares of volume and power, as '[{"volume": 0.1, "power": 0.7}, ...]')"},
          {"--size", "SIZE", "Particle size for beta0; 10 um by default"},
          {"--fit-unit", "UNIT", "Unit of the collision constant in the efficiency fit; 1e-15 m3/s by default"},
          {"--collision-constant", "FORM", "crude (the default) or refined"},
          {"--mean-shear", "RATE", "Shear rate of the mean flow, for the refined form"},
          {"--to", "VOLUME", "A volume to scale to; by default 0.01 to 100 times the base", false, true}};
}

Study readStudy(const Arguments& arguments) {
  Value given = Value::object();
  for (const auto& [flag, values] : arguments.values) {
    std::string key = flag.substr(2);
    std::replace(key.begin(), key.end(), '-', '_');
    std::vector<Value> items;
    for (const std::string& value : values) items.push_back(parseTyped(value));
    if (!items.empty()) given[key] = key == "to" ? Value::list(items) : items.back();
  }
  std::optional<Study> study;
  Reading reading{.name = "scale-up", .own = &given};
  reading.run([&study](Parameters& in) { study.emplace(in); });
  if (reading.faulty) throw InputError(reading.messages);
  if (!reading.formulas.empty())
    throw InputError(reading.formulas.front().tag, "formulas belong in a project; give a number here");
  return *study;
}

ExitStatus runScaleUp(const Arguments& arguments, Console console) {
  const Study study = readStudy(arguments);
  console.out << "held_constant,volume_m3,diameter_m,speed_rpm,speed_rev_s,reynolds,dissipation_m2_s3,tip_speed_m_s,"
                 "beta0_m3_s\n";
  const auto print = [&](std::string_view held, const Agitation& vessel) {
    console.out << fmt::format("{},{:.6g},{:.6g},{:.6g},{:.6g},{:.6g},{:.6g},{:.6g},{:.6g}\n", held, vessel.volume,
                               vessel.diameter, 60 * vessel.speed, vessel.speed, vessel.reynolds(),
                               vessel.dissipation(), vessel.tipSpeed(), study.cementation.observed(vessel));
  };
  print("base", study.base);
  for (const auto& [name, rule] : {std::pair{"reynolds", ScaleUpRule::reynolds},
                                   {"dissipation", ScaleUpRule::dissipation},
                                   {"tip_speed", ScaleUpRule::tipSpeed}}) {
    for (const double volume : study.volumes) print(name, scaleUp(study.base, volume, rule));
  }
  console.err << "notice: beta0 rests on a fit for calcium oxalate, and zones, or the mean dissipation, only "
                 "approximate a vessel's flow field\n";
  return ExitStatus::done;
}

}  // namespace

Command scaleUpCommand() {
  return {"scale-up",
          "Scale a stirred vessel at constant Reynolds number, dissipation and tip speed, as CSV",
          options(),
          {"gibbsflow scale-up --volume '100 L' --speed '0.711 rev/s'",
           "gibbsflow scale-up --volume 0.1 --speed 66 --impeller pitched_blade --to 1 --to 10"},
          runScaleUp};
}

}  // namespace gibbsflow::cli
