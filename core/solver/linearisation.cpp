#include "core/solver/linearisation.hpp"

#include <algorithm>

#include "core/base/numerics/vector_kernels.hpp"
#include "core/base/stop.hpp"

namespace gibbsflow {

Linearisation::Linearisation(const Loop& loop) {
  std::vector<Response> responses(loop.streams().size());
  for (const Loop::Member& member : loop.members()) {
    stopIfAsked();
    const Response entering = member.ports.count > 0 ? enterNamedInlets(loop, member, responses)
                                                     : enter(loop, member.inlets, member.inlet, responses);
    for (const auto& [junction, change] : entering) {
      std::vector<Matrix> slopes = member.model->linearise(member.inlet, loop.outletsOf(member), change);
      for (std::size_t k = 0; k < slopes.size(); ++k) {
        if (!loop.leaves(member.firstOutlet + k))
          responses[member.firstOutlet + k].emplace(junction, std::move(slopes[k]));
      }
    }
  }
  for (TearLink& tear : tears_) tear.response = std::move(responses[loop.tears()[tear.index].produced]);
}

Linearisation::Response Linearisation::enterNamedInlets(const Loop& loop, const Loop::Member& member,
                                                        std::vector<Response>& responses) {
  const std::size_t size = tangent::rowCount(member.inlet.stream);
  Response entering;
  for (std::size_t port = 0; port < member.ports.count; ++port) {
    std::vector<std::size_t> streams;
    for (std::size_t i = 0; i < member.inlets.size(); ++i) {
      if (member.ports.ofStream[i] == port) streams.push_back(member.inlets[i]);
    }
    for (const auto& [junction, change] : enter(loop, streams, member.inlet.named[port], responses)) {
      Matrix& blocks = entering.try_emplace(junction, member.ports.count * size, size).first->second;
      std::ranges::copy(change.entries(), blocks.row(port * size).data());
    }
  }
  return entering;
}

Linearisation::Response Linearisation::enter(const Loop& loop, std::span<const std::size_t> streams, const Inlet& mixed,
                                             std::vector<Response>& responses) {
  const std::size_t size = tangent::rowCount(mixed.stream);
  const std::size_t junction = scales_.size();
  Response arriving;
  bool torn = false;
  for (const std::size_t stream : streams) {
    const tangent::MixingSlope mixing(loop.streams()[stream], mixed, streams.size());
    if (const auto tear = std::ranges::find(loop.tears(), stream, &Loop::Tear::guessed); tear != loop.tears().end()) {
      tears_.push_back({{}, junction, mixing, static_cast<std::size_t>(tear - loop.tears().begin())});
      torn = true;
    } else if (Response response = std::move(responses[stream]); streams.size() == 1) {
      for (auto& [source, slope] : response) mixing.fillHeatCapacity(slope);
      arriving = std::move(response);
    } else {
      for (const auto& [source, slope] : response)
        mixing.add(slope, arriving.try_emplace(source, size, size).first->second);
    }
  }
  if (!torn && arriving.size() <= 1) return arriving;

  scales_.push_back(tangent::scales(mixed, loop.grid()));
  for (auto& [source, block] : arriving) toSystemRows(junction, block);
  forward_.push_back(std::move(arriving));
  Response own;
  Matrix& slope = own.try_emplace(junction, size, size).first->second;
  for (std::size_t i = 0; i < size; ++i) slope(i, i) = scales_.back()[i];
  return own;
}

void Linearisation::toSystemRows(std::size_t junction, Matrix& change) const {
  for (std::size_t row = 0; row < change.rows(); ++row) scale(change.row(row), -1 / scales_[junction][row]);
}

BlockLu Linearisation::factor(double damping) const {
  const std::size_t size = scales_.front().size();
  std::vector<BlockLu::BlockRow> rows = forward_;
  for (const TearLink& tear : tears_) {
    for (const auto& [source, slope] : tear.response) {
      Matrix block(size, size);
      tear.mixing.add(slope, block, 1 / (1 + damping));
      toSystemRows(tear.target, block);
      if (const auto known = rows[tear.target].find(source); known != rows[tear.target].end()) {
        addScaled(known->second.entries(), 1, block.entries());
      } else {
        rows[tear.target].emplace(source, std::move(block));
      }
    }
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
  for (const TearLink& tear : tears_) {
    std::ranges::copy(residual.row(tear.index), column.entries().begin());
    tear.mixing.add(column, unknowns[tear.target], 1 / (1 + damping));
  }
  for (std::size_t j = 0; j < unknowns.size(); ++j) {
    for (std::size_t i = 0; i < size; ++i) unknowns[j](i, 0) /= scales_[j][i];
  }
  factors.solve(unknowns);

  Matrix step = residual;
  for (const TearLink& tear : tears_) {
    for (const auto& [source, slope] : tear.response) {
      for (std::size_t i = 0; i < size; ++i) step(tear.index, i) += dot(slope.row(i), unknowns[source].entries());
    }
  }
  scale(step.entries(), 1 / (1 + damping));
  return step;
}

}  // namespace gibbsflow
