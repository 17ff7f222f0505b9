#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <vector>

namespace gibbsflow::fuzz {

/// Damages texts, mostly in ways that keep enough of their form to get past the first checks.
class Mutator {
 public:
  explicit Mutator(std::uint32_t seed) : random_(seed) {}

  std::string mutantOf(const std::vector<std::string>& seeds);

 private:
  std::size_t below(std::size_t count) { return random_() % count; }
  /// The start and the length of what lies between two of `stops`, somewhere in the text.
  std::pair<std::size_t, std::size_t> piece(const std::string& text, std::string_view stops);
  void mutate(std::string& text, const std::string& other);

  std::mt19937 random_;
};

}  // namespace gibbsflow::fuzz
