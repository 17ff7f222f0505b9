// Whether reading a size analysis takes time in proportion to its rows: benchmark_size_files [MOST_SAMPLES].
#include <fmt/core.h>

#include <ctime>
#include <random>
#include <string>

#include "core/import/size_analysis.hpp"

namespace {

/// Every row rises, and so could be the sizes of the rows under it.
double microsecondsPerSample(std::size_t count) {
  std::mt19937 random(1);
  std::string text = "Size (um),20,45,75,106,150";
  for (std::size_t i = 1; i <= count; ++i) {
    text += fmt::format("\nS{}", i);
    for (int least = 1; least < 80; least += 24) text += fmt::format(",{}", least + random() % 24);
    text += ",100";
  }
  const std::clock_t start = std::clock();
  const std::size_t read = gibbsflow::parseSizeAnalysis(text, "many").samples.size();
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  fmt::print("{} of {} samples read in {:.2f} s of CPU time\n", read, count, seconds);
  return 1e6 * seconds / static_cast<double>(count);
}

}  // namespace

int main(int argc, char** argv) {
  const std::size_t most = argc > 1 ? std::stoul(argv[1]) : 150'000;
  const double few = microsecondsPerSample(most / 15);
  fmt::print("Time per sample, many over few: {:.2f}\n", microsecondsPerSample(most) / few);
}
