#include "core/base/numerics/vector_kernels.hpp"
#include "core/model/flowsheet/tangent.hpp"
#include "units/common.hpp"
#include "units/feed_parts.hpp"

namespace gibbsflow {
namespace {

/// Passes its feed on with the same mass of solids in other sizes. It stands for no equipment: it pins a stream to
/// a laboratory's analysis while the rest of a circuit is tuned.
class Resize final : public Unit {
 public:
  explicit Resize(Parameters& in) : Unit(in.grid()), online_(readOnline(in)), shares_(readSizeShares(in, true)) {}

  void run(const Inlet& inlet, std::span<Stream> outlets) const override {
    outlets[0] = inlet.stream;
    if (!online_) return;
    const double gibbsiteFlow = inlet.stream.gibbsiteFlow();
    for (std::size_t i = 0; i < shares_.size(); ++i) outlets[0].cells[i] = gibbsiteFlow * shares_[i];
  }

  std::vector<Matrix> linearise(const Inlet& /*inlet*/, std::span<const Stream> /*outlets*/,
                                const Matrix& change) const override {
    std::vector<Matrix> responses(1, change);
    if (!online_) return responses;
    const std::vector<double> gibbsiteChange = tangent::sumOfCells(change);
    for (std::size_t i = 0; i < shares_.size(); ++i) {
      const std::span<double> row = responses[0].row(tangent::firstCell + i);
      std::ranges::copy(gibbsiteChange, row.begin());
      scale(row, shares_[i]);
    }
    return responses;
  }

  bool makesParticles() const override { return online_; }
  bool isOnline() const override { return online_; }

 private:
  bool online_;
  std::vector<double> shares_;
};

}  // namespace

UnitType resizeType() {
  return {"resize",
          "Gives the solids a stated size distribution, and keeps their mass",
          makeUnit<Resize>,
          {},
          R"({"psd": {"model": "lognormal", "d50": "70 um", "sigma": 1.5}})"};
}

}  // namespace gibbsflow
