#include "core/solver/linearisation.hpp"

#include <algorithm>

#include "core/base/numerics/vector_kernels.hpp"

namespace gibbsflow {

Linearisation::Linearisation(const Loop& loop) {
  std::vector<Response> responses(loop.streams().size());
  for (const Loop::Member& member : loop.members()) {
    const Response entering = enter(loop, member, responses);
    std::vector<Matrix> slopes = member.model->linearise(member.inlet, loop.outletsOf(member), entering.slope);
    for (std::size_t k = 0; k < slopes.size(); ++k) {
      if (!loop.leaves(member.firstOutlet + k))
        responses[member.firstOutlet + k] = {entering.junction, std::move(slopes[k])};
    }
  }
  for (std::size_t t = 0; t < tears_.size(); ++t) tears_[t].response = std::move(responses[loop.tears()[t].produced]);
}

Linearisation::Response Linearisation::enter(const Loop& loop, const Loop::Member& member,
                                             std::vector<Response>& responses) {
  const std::size_t size = tangent::rowCount(member.inlet.stream);
  const std::size_t junction = scales_.size();
  BlockLu::BlockRow arriving;
  bool torn = false;
  for (const std::size_t inlet : member.inlets) {
    const tangent::MixingSlope mixing(loop.streams()[inlet], member.inlet, member.inlets.size());
    // The loop lists its tears in the order in which they are met here.
    if (tears_.size() < loop.tears().size() && loop.tears()[tears_.size()].guessed == inlet) {
      tears_.push_back({{}, junction, mixing});
      torn = true;
    } else if (Response response = std::move(responses[inlet]); member.inlets.size() == 1) {
      mixing.fillHeatCapacity(response.slope);
      return response;
    } else if (!response.slope.empty()) {
      mixing.add(response.slope, arriving.try_emplace(response.junction, size, size).first->second);
    }
  }
  if (!torn && arriving.size() == 1) return {arriving.begin()->first, std::move(arriving.begin()->second)};

  scales_.push_back(tangent::scales(member.inlet, loop.grid()));
  for (auto& [source, block] : arriving) toSystemRows(junction, block);
  forward_.push_back(std::move(arriving));
  Matrix own(size, size);
  for (std::size_t i = 0; i < size; ++i) own(i, i) = scales_.back()[i];
  return {junction, std::move(own)};
}

void Linearisation::toSystemRows(std::size_t junction, Matrix& change) const {
  for (std::size_t row = 0; row < change.rows(); ++row) scale(change.row(row), -1 / scales_[junction][row]);
}

BlockLu Linearisation::factor(double damping) const {
  const std::size_t size = scales_.front().size();
  std::vector<BlockLu::BlockRow> rows = forward_;
  for (const TearLink& tear : tears_) {
    Matrix block(size, size);
    tear.mixing.add(tear.response.slope, block, 1 / (1 + damping));
    toSystemRows(tear.target, block);
    const auto [place, fresh] = rows[tear.target].try_emplace(tear.response.junction, std::move(block));
    if (!fresh)
      addScaled(place->second.entries(), 1,
                block.entries());  // NOLINT(bugprone-use-after-move): not moved unless fresh
  }
  for (std::size_t j = 0; j < rows.size(); ++j) {
    Matrix& diagonal = rows[j].try_emplace(j, size, size).first->second;
    for (std::size_t i = 0; i < size; ++i) diagonal(i, i) += 1;
  }
  return BlockLu(std::move(rows));
}

Matrix Linearisation::solve(const BlockLu& factors, double damping, const Matrix& residual) const {
  const std::size_t size = residual.columns();
  std::vector<Matrix> unknowns(scales_.size(), Matrix(size, 1));
  Matrix column(size, 1);
  for (std::size_t t = 0; t < tears_.size(); ++t) {
    std::copy(residual.row(t).begin(), residual.row(t).end(), column.entries().begin());
    tears_[t].mixing.add(column, unknowns[tears_[t].target], 1 / (1 + damping));
  }
  for (std::size_t j = 0; j < unknowns.size(); ++j) {
    for (std::size_t i = 0; i < size; ++i) unknowns[j](i, 0) /= scales_[j][i];
  }
  factors.solve(unknowns);

  Matrix step = residual;
  for (std::size_t t = 0; t < tears_.size(); ++t) {
    const Response& response = tears_[t].response;
    for (std::size_t i = 0; i < size; ++i)
      step(t, i) += dot(response.slope.row(i), unknowns[response.junction].entries());
  }
  scale(step.entries(), 1 / (1 + damping));
  return step;
}

}  // namespace gibbsflow
