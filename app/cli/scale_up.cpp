#include <fmt/core.h>

#include <algorithm>
#include <ostream>

#include "app/cli/solving.hpp"
#include "app/cli/stirring.hpp"
#include "units/kinetics/local_shear.hpp"
#include "units/stirred_vessel/standalone.hpp"

namespace gibbsflow::cli {
namespace {

/// The options are the parameters of a tank's `agitation` and of the Mumtaz rate, and are read by the same code.
struct Study {
  explicit Study(Parameters& in) {
    base = readAgitation(in, in.number(Number("volume", dim::volume, "Volume of the base vessel").above(0)))
               .value_or(Agitation());
    flow = base.flow ? *base.flow : TankFlow{shippedFlows(readImpellerKind(in, "impeller"))};
    base.flow = nullptr;
    cementation = readCementation(in);
    in.when(in.given("to"), "with --to",
            [&] { volumes = in.numbers(Number("to", dim::volume, "Volumes to scale to").above(0), {1}); });
    if (volumes.empty()) {
      for (const double ratio : {0.01, 0.1, 1.0, 10.0, 100.0}) volumes.push_back(ratio * base.volume);
    }
  }

  Agitation base;
  TankFlow flow;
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
          {"--flow", "FLOW.json", "A flow saved by gibbsflow vessel, instead of those of the standard vessel"},
          {"--size", "SIZE", "Particle size for beta0; 10 um by default"},
          {"--fit-unit", "UNIT", "Unit of the collision constant in the efficiency fit; 1e-15 m3/s by default"},
          {"--collision-constant", "FORM", "crude (the default) or refined"},
          {"--mean-shear", "RATE", "Shear rate of the mean flow, for the refined form"},
          {"--to", "VOLUME", "A volume to scale to; by default 0.01 to 100 times the base", false, true}};
}

Study readStudy(const Arguments& arguments) {
  return Standalone(asParameters(arguments, {"--to"}), "scale-up").read([](Parameters& in) { return Study(in); });
}

Agitation inFlow(Agitation vessel, TankFlow flow, bool fullPower) {
  flow.fullPower = fullPower;
  vessel.flow = std::make_shared<const TankFlow>(std::move(flow));
  return vessel;
}

ExitStatus runScaleUp(const Arguments& arguments, Console console) {
  const Study study = readStudy(arguments);
  console.out << "held_constant,volume_m3,diameter_m,speed_rpm,speed_rev_s,reynolds,dissipation_m2_s3,tip_speed_m_s,"
                 "beta0_m3_s,beta0_simulated,beta0_at_full_power\n";
  std::vector<Message> messages;
  const auto print = [&](std::string_view held, const Agitation& vessel) {
    const Cementation& law = study.cementation;
    const Agitation resolved = inFlow(vessel, study.flow, true);
    console.out << fmt::format("{},{:.6g},{:.6g},{:.6g},{:.6g},{:.6g},{:.6g},{:.6g},{:.6g},{:.6g},{:.6g}\n", held,
                               vessel.volume, vessel.diameter, 60 * vessel.speed, vessel.speed, vessel.reynolds(),
                               vessel.dissipation(), vessel.tipSpeed(), law.observed(vessel),
                               law.observed(inFlow(vessel, study.flow, false)), law.observed(resolved));
    std::vector<Message> notes = flowNotes(resolved);
    // Every row has the shape of the first.
    if (held != "base") std::erase_if(notes, [](const Message& note) { return note.tag == "agitation.diameter"; });
    if (std::string doubt = particleDoubt(law, vessel); !doubt.empty()) notes.push_back({Severity::warning, "", doubt});
    for (const Message& note : notes)
      messages.push_back({note.severity, fmt::format("{}, {:.6g} m³", held, vessel.volume), note.text});
  };
  print("base", study.base);
  for (const auto& [name, rule] : {std::pair{"reynolds", ScaleUpRule::reynolds},
                                   {"dissipation", ScaleUpRule::dissipation},
                                   {"tip_speed", ScaleUpRule::tipSpeed}}) {
    for (const double volume : study.volumes) print(name, scaleUp(study.base, volume, rule));
  }
  printMessages(messages, console);
  console.err << "notice: trust beta0_at_full_power: it is the mean over a simulated flow whose dissipation adds up to "
                 "the impeller's power. beta0_simulated has only the part that the simulation resolves, as in the "
                 "literature. beta0_m3_s comes from zones, or the mean dissipation, which only approximate a vessel's "
                 "flow field and can be wrong by orders of magnitude. All three rest on a fit for calcium oxalate\n";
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
