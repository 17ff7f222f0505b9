// One cascade of screens, solved by Dyssol and by gibbsflow in the same run. Needs Debian's dyssol and dyssol-data.
// Only solve phases are compared: most of Dyssol's whole time goes to saving its results.
#include <fmt/format.h>
#include <glob.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <numbers>

#include "core/base/numerics/heap.hpp"
#include "tests/support/plants.hpp"
#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

constexpr int stages = 50;

std::string findModels() {
  glob_t found{};
  std::string folder = glob("/usr/lib/*/Dyssol/Units", 0, nullptr, &found) == 0 ? found.gl_pathv[0] : "";
  globfree(&found);
  return folder;
}

std::string scriptFor(const Solution& ours, const std::string& models) {
  const SizeGrid& grid = ours.flowsheet->grid();
  const Stream& feed = streamOf(ours, "feed");
  std::string edges;
  std::string shares;
  for (const double edge : grid.edges()) edges += fmt::format(" {}", edge * 1e-6);
  for (const double cell : feed.cells) shares += fmt::format(" {}", cell / feed.solids());
  std::string text = fmt::format(R"(JOB
RESULT_FILE case.dflw
MODELS_PATH {}
MATERIALS_DATABASE /usr/share/Dyssol/MaterialsDB/Materials.dmdb
SIMULATION_TIME 1
INIT_TIME_WINDOW 1
RELATIVE_TOLERANCE 1e-6
ABSOLUTE_TOLERANCE 1e-9
MAX_ITERATIONS_NUMBER 5000
ITERATIONS_UPPER_LIMIT_1ST 5000
CONVERGENCE_METHOD WEGSTEIN
COMPOUNDS "Sand"
PHASES "Solid" SOLID
DISTRIBUTION_GRID "GLOBAL" SIZE NUMERIC MANUAL DIAMETER {}{}
UNIT "Product" "OutletFlow"
UNIT "Reject" "OutletFlow"
)",
                                 models, grid.cellCount(), edges);
  for (const auto& [name, flow] : {std::pair{"Feed", feed.solids() / 3.6}, {"Nothing", 0}}) {
    text += fmt::format(R"(UNIT "{0}" "InletFlow"
HOLDUP_OVERALL "{0}" "InputMaterial" 0 {1} 300 100000
HOLDUP_PHASES "{0}" "InputMaterial" 0 1
HOLDUP_COMPOUNDS "{0}" "InputMaterial" SOLID 0 1
HOLDUP_DISTRIBUTION "{0}" "InputMaterial" SIZE MIXTURE MASS_FRACTION DIAMETER MANUAL 0{2}
)",
                        name, flow, shares);
  }
  // Dyssol takes a class at its midpoint and ln 2 as 0.693, and this cut gives it the same partition.
  const double cut = 1e-6 * value(ours, "S0.partition.d50") * (grid.edges()[0] + grid.edges()[1]) / 2 /
                     grid.sizes()[0] * std::sqrt(0.693 / std::numbers::ln2);
  for (int k = 0; k < stages; ++k) {
    const std::string ahead = k > 0 ? fmt::format(R"("S{}" "Fine")", k - 1) : R"("Feed" "InletMaterial")";
    const std::string behind =
        k + 1 < stages ? fmt::format(R"("S{}" "Coarse")", k + 1) : R"("Nothing" "InletMaterial")";
    text += fmt::format(R"(UNIT "M{0}" "Mixer"
UNIT "S{0}" "Screen"
UNIT_PARAMETER "S{0}" "Model" 0
UNIT_PARAMETER "S{0}" "Xcut" 0 {1}
UNIT_PARAMETER "S{0}" "Alpha" 0 2
STREAM "on{0}" {2} "M{0}" "In1"
STREAM "back{0}" {3} "M{0}" "In2"
STREAM "mixed{0}" "M{0}" "Out" "S{0}" "Input"
)",
                        k, cut, ahead, behind);
  }
  return text + fmt::format(
                    "STREAM \"reject\" \"S0\" \"Coarse\" \"Reject\" \"In\"\nSTREAM \"product\" \"S{}\" \"Fine\" "
                    "\"Product\" \"In\"\n",
                    stages - 1);
}

struct PeerRun {
  double seconds = 0;  ///< between the two lines of its log that frame the solve; 0 if they do not come
  double product = 0;  ///< t/h
};

PeerRun runDyssol(const std::string& script) {
  const TemporaryFolder folder;
  folder.write("case.txt", script + "EXPORT_FILE out.txt\nEXPORT_PRECISION 15\nEXPORT_STREAM_MASS product 1\n");
  const std::filesystem::path before = std::filesystem::current_path();
  std::filesystem::current_path(folder.path());
  FILE* log = popen("exec stdbuf -oL DyssolC --script=case.txt", "r");
  std::filesystem::current_path(before);
  PeerRun run;
  if (log == nullptr) return run;
  std::array<char, 1000> line{};
  std::chrono::steady_clock::time_point start;
  while (std::fgets(line.data(), line.size(), log) != nullptr) {
    const auto now = std::chrono::steady_clock::now();
    if (contains(line.data(), "Starting simulation")) start = now;
    if (contains(line.data(), "Simulation finished")) run.seconds = std::chrono::duration<double>(now - start).count();
  }
  pclose(log);
  std::ifstream exported(folder.path() / "out.txt");
  std::string kilogramsPerSecond = "0";
  for (std::string word; exported >> word;) kilogramsPerSecond = word;
  run.product = 3.6 * std::stod(kilogramsPerSecond);
  return run;
}

}  // namespace

int main() {
  prepareHeap();
  const std::string models = findModels();
  if (models.empty()) {
    fmt::print("Dyssol is not installed; apt-get install dyssol dyssol-data to compare with it.\n");
    return 0;
  }
  std::vector<Solution> runs(5);
  std::generate(runs.begin(), runs.end(), [] { return solved(screenCascade(stages)); });
  std::ranges::sort(runs, {}, &Solution::seconds);
  const Solution& ours = runs[2];
  const PeerRun theirs = runDyssol(scriptFor(ours, models));
  if (theirs.seconds == 0 || theirs.product == 0) {
    fmt::print("Dyssol did not finish its solve.\n");
    return 1;
  }
  const auto errorOf = [](double product) { return std::abs(product / exactCascadeProduct(stages) - 1); };
  fmt::print("Dyssol {:.2f} s, off the exact answer by {:.1e}; gibbsflow {:.2f} ms, off by {:.1e}; ratio {:.0f}\n",
             theirs.seconds, errorOf(theirs.product), 1e3 * ours.seconds, errorOf(value(ours, "product.solids")),
             theirs.seconds / ours.seconds);
}
