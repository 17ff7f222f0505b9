#include "units/holdups/holdups.hpp"

namespace gibbsflow {
namespace {

/// Every inlet mixes what enters it, so this has nothing left to do.
class Mixer final : public Unit {
 public:
  explicit Mixer(Parameters& in) : Unit(in.grid()), buffer_(in) {}

  void run(const Inlet& inlet, std::span<Stream> outlets) const override { outlets[0] = inlet.stream; }

  std::vector<Matrix> linearise(const Inlet& /*inlet*/, std::span<const Stream> /*outlets*/,
                                const Matrix& change) const override {
    return std::vector<Matrix>(1, change);
  }

  void report(const Inlet& inlet, std::span<const Stream> /*outlets*/, UnitReport& report) const override {
    buffer_.report(inlet, report);
  }

  std::unique_ptr<HoldUp> holdUp() const override { return buffer_.holdUp(grid()); }

 private:
  Buffer buffer_;
};

}  // namespace

UnitType mixerType() {
  return {"mixer", "Joins streams", makeUnit<Mixer>, {vesselLevel}};
}

}  // namespace gibbsflow
