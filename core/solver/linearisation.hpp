#pragma once

#include "core/base/numerics/block_lu.hpp"
#include "core/model/flowsheet/tangent.hpp"
#include "core/solver/loop.hpp"

namespace gibbsflow {

/// The slope F′ of a loop's pass, from its units' own linearisations chained in the order of calculation.
///
/// The unknowns are the mixed inlets of junctions: units where a tear enters, or where changes that come from
/// different junctions meet. Every stream then depends on one junction, or on one for each named inlet of the unit
/// that it leaves, and the system is sparse in blocks.
class Linearisation {
 public:
  /// About the loop's last pass.
  explicit Linearisation(const Loop& loop);

  /// The factors for `solve` with this damping.
  BlockLu factor(double damping) const;

  /// The δ with ((1 + damping) I − F′) δ = residual. Without damping this is Newton's step; with it, it is an
  /// implicit step that follows 1/damping passes of direct substitution.
  Matrix solve(const BlockLu& factors, double damping, const Matrix& residual) const;

 private:
  /// By junction, a stream's change for a unit change of each scaled unknown there. Empty if it does not change.
  using Response = BlockLu::BlockRow;
  struct TearLink {
    Response response;
    std::size_t target;
    tangent::MixingSlope mixing;
    std::size_t index;  // among the loop's tears
  };

  /// The change of what these streams mix to. It depends on one junction at most, which may be a new one.
  Response enter(const Loop& loop, std::span<const std::size_t> streams, const Inlet& mixed,
                 std::vector<Response>& responses);
  /// The same for each named inlet, in a block of rows of its own.
  Response enterNamedInlets(const Loop& loop, const Loop::Member& member, std::vector<Response>& responses);
  /// Scales and negates a change at a junction, as it stands in I − F′.
  void toSystemRows(std::size_t junction, Matrix& change) const;

  std::vector<std::vector<double>> scales_;  // by junction
  std::vector<BlockLu::BlockRow> forward_;   // minus the change of a junction by those upstream of it
  std::vector<TearLink> tears_;
};

/// What a converged loop leaves for the next solve of the same loop.
struct LoopMemory {
  std::string signature;
  Linearisation slope;
  BlockLu factors;
};

}  // namespace gibbsflow
