#include "core/model/flowsheet/unit.hpp"

namespace gibbsflow {
namespace {

/// Every inlet mixes what enters it, so this has nothing left to do.
class Mixer final : public Unit {
 public:
  explicit Mixer(Parameters& in) : Unit(in.grid()) {}

  void run(const Inlet& inlet, std::span<Stream> outlets) const override { outlets[0] = inlet.stream; }

  std::vector<Matrix> linearise(const Inlet& /*inlet*/, std::span<const Stream> /*outlets*/,
                                const Matrix& change) const override {
    return std::vector<Matrix>(1, change);
  }
};

}  // namespace

UnitType mixerType() {
  return {"mixer", "Joins streams", makeUnit<Mixer>};
}

}  // namespace gibbsflow
