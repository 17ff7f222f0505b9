#include <iostream>

#include "core/solver/solution.hpp"
#include "units/registry.hpp"

namespace {

using namespace gibbsflow;

/// A pipe that loses heat.
class Launder final : public Unit {
 public:
  explicit Launder(Parameters& in)
      : Unit(in.grid()),
        drop_(in.number(Number("drop", dim::temperatureDifference, "Fall in temperature").atLeast(0))) {}

  void run(const Inlet& inlet, std::span<Stream> outlets) const override {
    outlets[0] = inlet.stream;
    outlets[0].temperature -= drop_;
  }

 private:
  double drop_;
};

constexpr std::string_view project = R"({
  "format": 1,
  "units": {
    "water": {"type": "feed", "temperature": 80, "liquor": {"flow": 10}},
    "L1": {"type": "launder", "drop": "9 °F"}
  },
  "streams": {"hot": {"from": "water", "to": "L1"}, "cooled": {"from": "L1"}}
})";

}  // namespace

int main() {
  Registry registry = standardUnits();
  registry.push_back({"launder", "A pipe that loses heat", makeUnit<Launder>});
  const Solution solution = solve(Flowsheet::compile(Project::parse(project), registry));
  std::cout << "cooled to " << solution.number("cooled.temperature").value() << " degC\n";
}
