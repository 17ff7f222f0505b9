#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/model/flowsheet/tangent.hpp"
#include "core/model/flowsheet/unit.hpp"

namespace gibbsflow {
namespace {

class Splitter final : public Unit {
 public:
  explicit Splitter(Parameters& in) : Unit(in.grid()) {
    const std::vector<NamedShare> outlets = in.shares(
        "split", "Each outlet's name and share; one share may be \"rest\"", Value::object({{"a", 0.5}, {"b", "rest"}}));
    double stated = 0;
    for (const NamedShare& outlet : outlets) stated += outlet.share.value_or(0);
    const auto rests =
        std::count_if(outlets.begin(), outlets.end(), [](const NamedShare& outlet) { return !outlet.share; });
    constexpr double rounding = 1e-9;
    if (rests > 1) in.refuse("split", "only one share may be \"rest\"");
    if (stated > 1 + rounding || (rests == 0 && stated < 1 - rounding)) {
      in.refuse(
          "split",
          fmt::format("the shares add up to {:.10g}: they must add up to 1, or to less with one as \"rest\"", stated));
    }
    const double whole = rests == 0 ? stated : std::max(stated, 1.0);
    for (const NamedShare& outlet : outlets) {
      names_.push_back(outlet.name);
      shares_.push_back(outlet.share.value_or(whole - stated) / whole);
    }
  }

  std::vector<std::string> outletNames() const override { return names_; }

  void run(const Inlet& inlet, std::span<Stream> outlets) const override {
    for (std::size_t k = 0; k < outlets.size(); ++k) outlets[k].assignShare(inlet.stream, shares_[k]);
  }

  std::vector<Matrix> linearise(const Inlet& /*inlet*/, std::span<const Stream> /*outlets*/,
                                const Matrix& change) const override {
    std::vector<Matrix> responses;
    for (const double share : shares_) responses.push_back(tangent::shareOf(change, share));
    return responses;
  }

 private:
  std::vector<std::string> names_;
  std::vector<double> shares_;
};

}  // namespace

UnitType splitterType() {
  return {.name = "splitter",
          .help = "Divides a stream into shares of the same composition",
          .make = makeUnit<Splitter>,
          .example = R"({"split": {"product": 0.2, "seed": "rest"}})"};
}

}  // namespace gibbsflow
