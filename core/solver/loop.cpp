#include "core/solver/loop.hpp"

#include <algorithm>
#include <unordered_map>

#include "core/base/numerics/vector_kernels.hpp"
#include "core/model/flowsheet/tangent.hpp"
#include "species/distribution.hpp"

namespace gibbsflow {
namespace {

Stream onGrid(const Stream& stream, const SizeGrid& from, const SizeGrid& to) {
  return {stream.temperature, stream.liquor, stream.boundSoda, regrid(from, stream.cells, to)};
}

}  // namespace

Loop::Loop(const Network& network, const Part& part, Models models, std::span<const Stream> streams,
           const SizeGrid& streamGrid) {
  const Stream empty = Stream::empty(models.front()->grid().cellCount());
  std::unordered_map<std::size_t, std::size_t> local;
  for (std::size_t m = 0; m < part.units.size(); ++m) {
    const Network::Node& node = network.units[part.units[m]];
    members_.push_back({node.name, std::move(models[m]), {}, origins_.size(), node.outletCount, {empty}, node.ports});
    for (std::size_t outlet = node.firstOutlet; outlet < node.firstOutlet + node.outletCount; ++outlet) {
      local[outlet] = origins_.size();
      origins_.push_back(outlet);
    }
  }
  streams_.assign(origins_.size(), empty);
  leaves_.assign(origins_.size(), true);
  feed_ = empty;
  for (std::size_t m = 0; m < members_.size(); ++m) {
    Member& member = members_[m];
    for (const std::size_t inlet : network.units[part.units[m]].inlets) {
      const auto inside = local.find(inlet);
      if (inside == local.end()) {
        member.inlets.push_back(streams_.size());
        feed_.addFlows(streams_.emplace_back(onGrid(streams[inlet], streamGrid, grid())));
        continue;
      }
      leaves_[inside->second] = false;
      const bool torn = inside->second >= member.firstOutlet;
      member.inlets.push_back(torn ? streams_.size() : inside->second);
      if (!torn) continue;
      tears_.push_back({inside->second, streams_.size()});
      tearNames_.push_back(network.streamNames[inlet]);
      streams_.push_back(empty);
    }
  }
}

void Loop::startFrom(std::span<const Stream> streams, const SizeGrid& streamGrid) {
  for (std::size_t i = 0; i < origins_.size(); ++i) streams_[i] = onGrid(streams[origins_[i]], streamGrid, grid());
  for (const Tear& tear : tears_) streams_[tear.guessed] = streams_[tear.produced];
}

void Loop::copyOutletsTo(std::span<Stream> streams, const SizeGrid& streamGrid) const {
  for (std::size_t i = 0; i < origins_.size(); ++i) streams[origins_[i]] = onGrid(streams_[i], grid(), streamGrid);
}

void Loop::pass() {
  runMembers(false);
}

void Loop::quickPass() {
  for (std::size_t m = followers_.size(); m < members_.size(); ++m) followers_.push_back(members_[m].model->follower());
  runMembers(true);
}

void Loop::runMembers(bool quickly) {
  unitError_ = 0;
  std::vector<const Stream*> entering;
  for (std::size_t m = 0; m < members_.size(); ++m) {
    Member& member = members_[m];
    entering.clear();
    for (const std::size_t inlet : member.inlets) entering.push_back(&streams_[inlet]);
    mix(entering, member.ports, member.inlet);
    const std::span<Stream> outlets(streams_.data() + member.firstOutlet, member.outletCount);
    try {
      if (quickly && followers_[m]) {
        unitError_ = std::max(unitError_, followers_[m]->run(member.inlet, outlets));
      } else {
        member.model->run(member.inlet, outlets);
      }
    } catch (const UnitFailure& failure) {
      throw UnitFailure(failure.what(), member.name);
    }
  }
}

Matrix Loop::packed(std::size_t Tear::*which) const {
  Matrix result(tears_.size(), tangent::rowCount(feed_));
  for (std::size_t t = 0; t < tears_.size(); ++t) {
    tangent::pack(streams_[tears_[t].*which], result.row(t));
    if (which == &Tear::produced) addScaled(result.row(t).subspan(tangent::firstCell), 1, trickle_);
  }
  return result;
}

Matrix Loop::residual() const {
  Matrix result = produced();
  addScaled(result.entries(), -1, guess().entries());
  return result;
}

void Loop::setGuess(const Matrix& guess) {
  constexpr double negligible = 1e-200;  // smaller flows only slow the arithmetic
  constexpr double trace = 1e-13;
  for (std::size_t t = 0; t < tears_.size(); ++t) {
    Stream& stream = streams_[tears_[t].guessed];
    tangent::unpack(guess.row(t), stream);
    const auto clip = [](double& flow) { flow = flow > negligible ? flow : 0; };
    std::for_each(stream.liquor.flows.begin(), stream.liquor.flows.end(), clip);
    std::for_each(stream.cells.begin(), stream.cells.end(), clip);
    clip(stream.boundSoda);
    // Rounding leaves a trace of solids in a clear stream, such as a coolant, and that would have a d50.
    const Stream& produced = streams_[tears_[t].produced];
    if (stream.solids() < trace * stream.liquor.mass() && produced.solids() == 0 && trickle_.empty()) {
      std::ranges::fill(stream.cells, 0);
      stream.boundSoda = 0;
    }
    stream.temperature = std::clamp(stream.temperature, -200.0, 1000.0);
    // What is neither fed nor made cannot be in the answer, and a trace of it would never converge.
    for (std::size_t c = 0; c < componentCount; ++c) {
      const bool made = static_cast<Component>(c) == Component::hydroxide && feed_.liquor[Component::aluminate] > 0;
      if (feed_.liquor.flows[c] == 0 && !made) stream.liquor.flows[c] = 0;
    }
  }
}

Stream Loop::discharge() const {
  Stream sum = Stream::empty(grid().cellCount());
  for (std::size_t i = 0; i < leaves_.size(); ++i) {
    if (leaves_[i]) sum.addFlows(streams_[i]);
  }
  return sum;
}

std::string Loop::signature() const {
  std::string text = std::to_string(grid().cellCount()) + " from " + std::to_string(grid().sizes().front());
  for (const Member& member : members_) {
    text += "." + member.name;
    for (const std::size_t port : member.ports.ofStream) text += " " + std::to_string(port);
  }
  for (const std::string& name : tearNames_) text += "." + name;
  return text;
}

bool Loop::growsSolids() const {
  return std::any_of(members_.begin(), members_.end(),
                     [](const Member& member) { return member.model->growsSolids(); });
}

bool Loop::makesParticles() const {
  return std::any_of(members_.begin(), members_.end(),
                     [](const Member& member) { return member.model->makesParticles(); });
}

}  // namespace gibbsflow
