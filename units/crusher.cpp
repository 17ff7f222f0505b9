#include "core/base/numerics/vector_kernels.hpp"
#include "core/model/flowsheet/tangent.hpp"
#include "units/common.hpp"
#include "units/crushing/crushing.hpp"

namespace gibbsflow {
namespace {

const Result brokenResult{"broken", &dim::massFlow, "Solids that leave their size"};

/// One pass of the select-and-break model: out = (I − S + B S) in, by mass.
class Crusher final : public Unit {
 public:
  explicit Crusher(Parameters& in)
      : Unit(in.grid()),
        online_(readOnline(in)),
        selection_(readSelection(in.group("selection", "The share of each size that breaks"))),
        transfer_(readBreakageFunction(in.group("breakage", "Where the broken mass goes"))) {
    const std::size_t n = selection_.size();
    if (!online_) selection_.assign(n, 0);
    leaving_.assign(n, 0);
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t parent = i + 1; parent < n; ++parent)
        leaving_[parent] += transfer_(i, parent) *= selection_[parent];
      transfer_(i, i) = std::max(0.0, 1 - leaving_[i]);
    }
  }

  void run(const Inlet& inlet, std::span<Stream> outlets) const override {
    outlets[0] = inlet.stream;
    const std::span<const double> fed = inlet.stream.cells;
    for (std::size_t i = 0; i < fed.size(); ++i) outlets[0].cells[i] = dot(transfer_.row(i).subspan(i), fed.subspan(i));
  }

  std::vector<Matrix> linearise(const Inlet& /*inlet*/, std::span<const Stream> /*outlets*/,
                                const Matrix& change) const override {
    std::vector<Matrix> responses(1, change);
    for (std::size_t i = 0; i < selection_.size(); ++i) {
      const std::span<double> row = responses[0].row(tangent::firstCell + i);
      scale(row, transfer_(i, i));
      addRows(row, transfer_.row(i).subspan(i + 1), change, tangent::firstCell + i + 1);
    }
    return responses;
  }

  void report(const Inlet& inlet, std::span<const Stream> /*outlets*/, UnitReport& report) const override {
    const double broken = dot(leaving_, inlet.stream.cells);
    report.set(brokenResult, broken);
    if (online_ && inlet.stream.solids() > 0 && broken <= 1e-12 * inlet.stream.solids()) {
      report.warn("nothing breaks: the selection and the breakage function pass all of its feed unchanged",
                  Severity::notice);
    }
  }

  std::vector<SizeFunction> sizeFunctions() const override { return {{"Share selected", selection_}}; }

  bool makesParticles() const override { return dot(leaving_, leaving_) > 0; }
  bool isOnline() const override { return online_; }

 private:
  bool online_;
  std::vector<double> selection_;
  Matrix transfer_;
  std::vector<double> leaving_;  // the share of each cell that goes to finer ones
};

}  // namespace

UnitType crusherType() {
  return {"crusher",
          "Breaks a share of each size in one pass; also stands for attrition in a pump",
          makeUnit<Crusher>,
          {brokenResult},
          R"({"selection": {"model": "constant", "fraction": 1e-6}, "breakage": {"model": "fines"}})"};
}

}  // namespace gibbsflow
