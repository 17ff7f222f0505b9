// A loop of edits and warm solves, from C++ and from Python, and from Python on two threads.
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <gibbsflow/gibbsflow.hpp>

using namespace gibbsflow;

namespace {

struct Loop {
  std::string file;
  std::string tag;
  int solves;
};

struct Timing {
  double seconds = HUGE_VAL;
  double total = 0;  ///< of the medians, which shows that both did the same
};

Timing inCpp(const Loop& loop) {
  Project project = Project::load(loop.file);
  Solution solution = solve(Flowsheet::compile(project, standardUnits()));
  const double first = solution.number(loop.tag).value();
  double total = 0;
  const auto start = std::chrono::steady_clock::now();
  for (int step = 1; step <= loop.solves; ++step) {
    setParameter(project, standardUnits(), loop.tag, first * (1 + 0.2 * step / loop.solves));
    solution = solve(Flowsheet::compile(project, standardUnits()), {.start = &solution});
    total += solution.number("product.d50").value();
  }
  return {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(), total};
}

Timing inPython(const Loop& loop, int threads) {
  const std::string command =
      fmt::format("PYTHONPATH='{}' '{}' '{}/tests/benchmarks/python_loop.py' '{}' {} {} {}", GIBBSFLOW_PYTHON_PATH,
                  GIBBSFLOW_PYTHON_EXECUTABLE, GIBBSFLOW_SOURCE_DIR, loop.file, loop.tag, loop.solves, threads);
  Timing timing;
  FILE* output = popen(command.c_str(), "r");
  if (output == nullptr) return timing;
  const int read = std::fscanf(output, "%lf %lf", &timing.seconds, &timing.total);
  return pclose(output) == 0 && read == 2 ? timing : Timing();
}

}  // namespace

int main() {
  constexpr int rounds = 3;
  constexpr double mostRatio = 1.2;
  bool met = true;
  fmt::print("| Project | A solve in C++ | Python over C++ | Two threads over one |\n|---|---|---|---|\n");
  for (const auto& [name, tag, solves] :
       {Loop{"bayer_circuit", "T1.volume", 100}, {"single_tank", "tank.volume", 500}}) {
    const Loop loop{fmt::format("{}/flowsheets/{}.json", GIBBSFLOW_SOURCE_DIR, name), tag, solves};
    Timing cpp;
    Timing python;
    Timing two;
    for (int round = 0; round < rounds; ++round) {
      cpp = std::ranges::min(cpp, inCpp(loop), {}, &Timing::seconds);
      python = std::ranges::min(python, inPython(loop, 1), {}, &Timing::seconds);
      two = std::ranges::min(two, inPython(loop, 2), {}, &Timing::seconds);
    }
    fmt::print("| {} | {:.2f} ms | {:.2f} | {:.2f} |\n", name, 1000 * cpp.seconds / solves,
               python.seconds / cpp.seconds, 2 * python.seconds / two.seconds);
    met = met && python.seconds <= mostRatio * cpp.seconds && std::abs(python.total / cpp.total - 1) < 1e-7;
  }
  return met ? 0 : 1;
}
