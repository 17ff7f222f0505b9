#pragma once

#include <functional>
#include <string>
#include <vector>

namespace gibbsflow::fuzz {

struct Target {
  std::string name;
  int cases = 0;  ///< in a short run
  std::vector<std::string> seeds;
  /// Throws InputError or QuantityError to refuse the input. Any other exception is a fault.
  std::function<void(const std::string&)> read;
};

std::vector<Target> allTargets();

}  // namespace gibbsflow::fuzz
