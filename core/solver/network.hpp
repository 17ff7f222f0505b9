#pragma once

#include <string>
#include <vector>

#include "species/stream.hpp"

namespace gibbsflow {

/// How units are joined, and nothing else about them.
struct Network {
  struct Node {
    std::string name;
    std::vector<std::size_t> inlets;
    std::size_t firstOutlet = 0;
    std::size_t outletCount = 0;
    InletPorts ports;
  };
  std::vector<Node> units;
  std::vector<std::string> streamNames;
};

/// A strongly connected part: one unit on its own, or a loop.
struct Part {
  std::vector<std::size_t> units;  ///< in the order of calculation
  std::vector<std::size_t> tears;  ///< the streams that run against that order
};

/// Each part comes after those that feed it. The result depends on names, and not on the order of declaration.
std::vector<Part> splitIntoParts(const Network& network);

}  // namespace gibbsflow
