#pragma once

#include "app/gui/canvas/geometry/diagram.hpp"

namespace gibbsflow::gui::pfd {

/// Units that follow each other, and so are drawn on one line.
struct Chain {
  struct Step {
    std::size_t unit = 0;
    std::optional<std::size_t> link;  ///< the stream to the step before, or at the start to an earlier chain
  };

  std::vector<Step> steps;
  bool upstream = false;  ///< it feeds an earlier chain, and its steps go against the flow
};

/// The chains of one connected part of a flowsheet, the longest first, each after the one that it hangs from.
using Train = std::vector<Chain>;

/// The trains of the units that have no place.
std::vector<Train> findTrains(const Diagram& diagram, std::span<const std::size_t> order);

/// Whether a stream leads on from one unit without a place to another.
bool leadsOn(const Diagram& diagram, const Diagram::Stream& stream);

}  // namespace gibbsflow::gui::pfd
