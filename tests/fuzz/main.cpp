// fuzz [SEED [TIMES [TARGET]]]: a short run, TIMES as long. The input of a failure is left in fuzz-input.
#include <fmt/core.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "core/base/messages/message.hpp"
#include "core/model/parameters/quantity.hpp"
#include "tests/fuzz/mutator.hpp"
#include "tests/fuzz/targets.hpp"

namespace gibbsflow::fuzz {
namespace {

constexpr unsigned hangSeconds = 60;
constexpr const char* lastInput = "fuzz-input";

bool isRead(const Target& target, const std::string& input) {
  std::ofstream(lastInput, std::ios::binary) << input;
  alarm(hangSeconds);
  try {
    target.read(input);
    return true;
  } catch (const InputError&) {
    return false;
  } catch (const QuantityError&) {
    return false;
  }
}

/// Fails if the inputs were all read or all refused: the run would then have tested little.
bool run(const Target& target, std::uint32_t seed, int times) {
  Mutator mutator(seed);
  const int cases = target.cases * times;
  int read = 0;
  for (int i = 0; i < cases; ++i) read += isRead(target, mutator.mutantOf(target.seeds));
  fmt::print(stderr, "{:<11}{:>7} inputs, {:>6} read\n", target.name, cases, read);
  return read > 0 && read < cases;
}

}  // namespace
}  // namespace gibbsflow::fuzz

int main(int argc, char** argv) {
  using namespace gibbsflow::fuzz;
  const std::uint32_t seed = argc > 1 ? std::stoi(argv[1]) : 1;
  const int times = argc > 2 ? std::stoi(argv[2]) : 1;
  for (const Target& target : allTargets()) {
    if ((argc <= 3 || target.name == argv[3]) && !run(target, seed, times)) return 1;
  }
  std::filesystem::remove(lastInput);
}
