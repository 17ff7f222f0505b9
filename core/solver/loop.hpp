#pragma once

#include <memory>

#include "core/model/flowsheet/unit.hpp"
#include "core/solver/network.hpp"

namespace gibbsflow {

using Models = std::vector<std::shared_ptr<const Unit>>;

/// A part with its own copy of its streams, on one grid. A pass takes a guess of the torn streams and produces
/// them anew. Guesses and residuals are matrices with a row for each tear, laid out as in tangent.hpp.
class Loop {
 public:
  struct Member {
    std::string name;
    std::shared_ptr<const Unit> model;
    std::vector<std::size_t> inlets;  ///< these and the next index `streams()`
    std::size_t firstOutlet = 0;
    std::size_t outletCount = 0;
    Inlet inlet;
    InletPorts ports;
  };
  struct Tear {
    std::size_t produced;
    std::size_t guessed;
  };

  /// `models` follows `part.units`. The feeds are taken from the network's `streams`, which lie on `streamGrid`.
  Loop(const Network& network, const Part& part, Models models, std::span<const Stream> streams,
       const SizeGrid& streamGrid);

  /// Starts from the members' outlets in the network's `streams`.
  void startFrom(std::span<const Stream> streams, const SizeGrid& streamGrid);
  void copyOutletsTo(std::span<Stream> streams, const SizeGrid& streamGrid) const;

  /// Throws UnitFailure, naming the unit.
  void pass();
  /// The same by the units' followers, where they have them.
  void quickPass();
  /// The most error that a unit left in the last pass.
  double unitError() const { return unitError_; }
  Matrix guess() const { return packed(&Tear::guessed); }
  Matrix produced() const { return packed(&Tear::produced); }
  Matrix residual() const;
  /// Flows below zero become zero.
  void setGuess(const Matrix& guess);

  /// From now on these cells are added to every tear in `produced()`, as if they were fed there.
  void setTrickle(std::vector<double> cells) { trickle_ = std::move(cells); }

  const SizeGrid& grid() const { return members_.front().model->grid(); }
  const std::vector<Member>& members() const { return members_; }
  const std::vector<Tear>& tears() const { return tears_; }
  const std::vector<Stream>& streams() const { return streams_; }
  std::span<const Stream> outletsOf(const Member& member) const {
    return {streams_.data() + member.firstOutlet, member.outletCount};
  }
  const std::string& nameOfTear(std::size_t tear) const { return tearNames_[tear]; }
  bool leaves(std::size_t outlet) const { return leaves_[outlet]; }
  /// The sum of what enters.
  const Stream& feed() const { return feed_; }
  /// The sum of what left in the last pass.
  Stream discharge() const;
  /// The same for two loops whose linearisations have the same shape and meaning.
  std::string signature() const;
  bool growsSolids() const;
  bool makesParticles() const;

 private:
  void runMembers(bool quickly);
  Matrix packed(std::size_t Tear::*which) const;

  std::vector<Member> members_;
  std::vector<Tear> tears_;
  std::vector<std::string> tearNames_;
  std::vector<Stream> streams_;       // the members' outlets, and after them the feeds and the guesses
  std::vector<std::size_t> origins_;  // the network's index of each outlet
  std::vector<bool> leaves_;          // for each outlet
  Stream feed_;
  std::vector<double> trickle_;
  std::vector<std::shared_ptr<Follower>> followers_;  // by member, once there has been a quick pass
  double unitError_ = 0;
};

}  // namespace gibbsflow
