#include <csignal>
#include <cstdlib>
#include <cstring>
#include <sstream>

#include "core/base/limits.hpp"
#include "core/base/system.hpp"
#include "core/base/text/files.hpp"
#include "tests/support/testing.hpp"

namespace gibbsflow::testing {
namespace {

using Words = std::vector<std::string>;

CommandResult runSmall(const Words& more) {
  Words words{"vessel",    "--volume", "100 L",         "--speed", "0.711 rev/s", "--cells", "20",
              "--spin-up", "1",        "--revolutions", "1"};
  words.insert(words.end(), more.begin(), more.end());
  return runGibbsflow(words);
}

double valueOf(const std::string& out, const std::string& tag) {
  REQUIRE(contains(out, tag + '\t'));
  return std::stod(out.substr(out.find(tag + '\t') + tag.size()));
}

/// The floats of one array of a .vti file.
std::vector<float> arrayOf(const std::string& file, const std::string& name) {
  const std::size_t offset = std::stoul(file.substr(file.find("offset=\"", file.find("Name=\"" + name + '"')) + 8, 20));
  const char* block = file.data() + file.find('_', file.find("<AppendedData")) + 1 + offset;
  std::uint64_t bytes = 0;
  std::memcpy(&bytes, block, sizeof bytes);
  std::vector<float> values(bytes / sizeof(float));
  std::memcpy(values.data(), block + sizeof bytes, bytes);
  return values;
}

TEST_CASE("vessel prints its results, and its fields add up to them") {
  const TemporaryFolder folder;
  const std::string fields = utf8(folder.path() / "fields.vti");
  const CommandResult result = runSmall({"--get", "reynolds", "--get", "beta0_mean", "--get", "dissipation_number",
                                         "--get", "power_number.error", "--fields", fields});
  REQUIRE(result.status == 0);
  CHECK(contains(result.err, "only a rough guide"));
  CHECK(contains(result.out, "\tm3/s\n"));
  CHECK(valueOf(result.out, "reynolds") == within(1e-3, 2e4));
  CHECK(valueOf(result.out, "power_number.error") > 0);
  const std::string file = readFile(fields, 16 * limits::mebibyte);
  const auto total = [&](const std::string& name) {
    double sum = 0;
    for (const float value : arrayOf(file, name)) sum += value;
    return sum;
  };
  CHECK(arrayOf(file, "mean_velocity").size() == 3 * 20 * 20 * 20);
  CHECK(total("mean_beta0") / total("liquid") == within(1e-4, valueOf(result.out, "beta0_mean")));
  const double diameter = std::cbrt(0.4 / 3.14159265) / 3;
  CHECK(total("mean_dissipation") * std::pow(3 * diameter / 20, 3) ==
        within(0.01, valueOf(result.out, "dissipation_number") * std::pow(0.711, 3) * std::pow(diameter, 5)));
  CHECK(total("count") < total("mean_count"));
  CHECK(contains(runSmall({"--also", "1 m3"}).out, "Observed β0"));
}

TEST_CASE("VTK's own reader finds the fields that vessel wrote") {
  const TemporaryFolder folder;
  if (std::system("/usr/bin/python3 -c 'import vtkmodules.vtkIOXML' 2>/dev/null") != 0) {
    MESSAGE("SKIPPED: python3-vtk9 is not installed");
    return;
  }
  const std::string fields = utf8(folder.path() / "fields.vti");
  const CommandResult result = runSmall({"--get", "beta0_mean", "--fields", fields});
  const std::string command = "/usr/bin/python3 '" + utf8(sourcePath("tests/app/cli/read_fields.py")) + "' '" + fields +
                              "' > '" + fields + ".txt'";
  REQUIRE(std::system(command.c_str()) == 0);
  const std::string read = readFile(folder.path() / "fields.vti.txt", limits::mebibyte);
  CHECK(valueOf(read, "height") == within(1e-4, std::cbrt(0.4 / 3.14159265) * 19 / 20));  // between cells' centres
  for (const std::string prefix : {"size of ", "size of mean_"}) {
    CHECK(valueOf(read, prefix + "velocity") == 3 * 20 * 20 * 20);
    for (const char* name : {"dissipation", "beta0", "count"}) CHECK(valueOf(read, prefix + name) == 20 * 20 * 20);
  }
  CHECK(valueOf(read, "sum of mean_beta0") / valueOf(read, "sum of liquid") ==
        within(1e-4, valueOf(result.out, "beta0_mean")));
}

TEST_CASE("vessel goes on from its checkpoint, also for more revolutions") {
  const TemporaryFolder folder;
  const auto run = [&](const std::string& revolutions, const std::string& checkpoint) {
    return runGibbsflow({"vessel", "--volume", "1", "--speed", "9", "--cells", "18", "--spin-up", "0.5",
                         "--revolutions", revolutions, "--get", "beta0_observed", "--checkpoint",
                         utf8(folder.path() / checkpoint)});
  };
  REQUIRE(run("0.5", "a").status == 0);
  const CommandResult longer = run("1", "a");
  CHECK(contains(longer.err, "going on from revolution 1."));
  CHECK(longer.out == run("1", "b").out);
  CHECK(contains(run("0.5", "a").err, "more than the 0.5 asked for"));
  folder.write("notes", "my own text");
  CHECK(run("1", "notes").status == 2);
  CHECK(readFile(folder.path() / "notes", 100) == "my own text");
}

TEST_CASE("Ctrl+C asks for a stop while an Interruption lives") {
  const os::Interruption interruption;
  std::atomic<bool> stopped = false;
  const std::stop_callback callback(interruption.token(), [&] {
    stopped = true;
    stopped.notify_all();
  });
  CHECK_FALSE(stopped);
  std::raise(SIGINT);
  stopped.wait(false);
  CHECK(interruption.token().stop_requested());
}

TEST_CASE("vessel refuses bad input before it simulates") {
  const TemporaryFolder folder;
  const auto refusal = [&](const std::string& json, Words more = {}) {
    more.push_back(utf8(folder.write("tank.json", json)));
    const CommandResult result = runSmall(more);
    CHECK(result.status == 2);
    CHECK(result.out.empty());
    return result.err;
  };
  CHECK(contains(refusal("{}", {"--get", "power_numbr"}), "power_number"));
  CHECK(contains(refusal("{}", {"--impeller", "anchor"}), "pitched_blade"));
  CHECK(contains(refusal("{}", {"--kinematic-viscosity", "5"}), "Reynolds number"));
  CHECK(contains(refusal("{}", {"--save", utf8(folder.path() / "tank.json")}), "vessel file"));
  for (const char* output : {"--save", "--fields", "--checkpoint"})
    CHECK(contains(refusal("{}", {output, utf8(folder.path() / "nowhere" / "file")}), "nowhere"));
  CHECK(contains(refusal("{\n\"heigth\": 2}"), "tank.json:2:"));
  CHECK(contains(refusal("[1]"), "a vessel file is a JSON object"));
  CHECK(contains(refusal(R"({"impellers": [{"diameter": 0.85}]})"), "wall and baffles"));
  CHECK(contains(refusal(R"({"impellers": [{"clearance": 0.99}]})"), "surface"));
  CHECK(contains(refusal(R"({"impellers": [{}, {}]})"), "a height of its own"));
  CHECK(contains(refusal(R"({"cone": {"height": 0.95}})"), "bottom"));
  CHECK(contains(refusal(R"({"draught_tube": {"diameter": 0.3, "bottom": 0.2, "top": 0.8}})"), "draught tube"));
  CHECK(contains(refusal(R"({"draught_tube": {"diameter": 0.36, "bottom": 0.2, "top": 0.8}})"), "it takes 75"));
}

TEST_CASE("the example vessels run at the size that their files give") {
  for (const char* name : {"draught_tube", "three_impellers"}) {
    const CommandResult result =
        runGibbsflow({"vessel", utf8(sourcePath("resources/vessels") / name) + ".json", "--speed", "15", "--cells",
                      "34", "--spin-up", "0.8", "--revolutions", "0.3", "--get", "reynolds", "flow_number"});
    REQUIRE_MESSAGE(result.status == 0, result.err);
    CHECK(valueOf(result.out, "reynolds") == within(1e-9, 0.25e6 * std::pow(name[0] == 'd' ? 4.2 : 5, 2)));
    CHECK(valueOf(result.out, "flow_number") > 0.1);
    CHECK(contains(result.err, "longer spin-up"));
  }
}

TEST_CASE("vessel-paper writes every case and finding, and does no run twice") {
  const TemporaryFolder folder;
  const Words words{"vessel-paper",     utf8(folder.path()),
                    "--cells",          "16",
                    "--reynolds-cells", "16",
                    "--spin-up",        "0.3",
                    "--revolutions",    "0.2",
                    "--head-start",     "0"};
  REQUIRE(runGibbsflow(words).status == 0);
  const std::string page = readFile(folder.path() / "vessel-paper.md", limits::mebibyte);
  for (int number = 1; number <= 25; ++number)
    CHECK(contains(page, "\n| " + std::to_string(number) + (number <= 12 ? " | Rushton" : " | pitched")));
  CHECK(contains(page, "\n| 8 | A repeat"));
  CHECK_FALSE(contains(page, "not been run"));

  const auto only = [&](const std::string& flow) {
    Words more = words;
    more.insert(more.end(), {"--only", flow});
    return runGibbsflow(more).err;
  };
  for (const std::string flow : {"rushton_re4300_16cells", "rushton_re7200_16cells", "rushton_re56000_24cells"})
    REQUIRE(std::filesystem::remove(folder.path() / "runs" / (flow + ".results.json")));
  CHECK(contains(only("rushton_re430_16cells"), "rushton_re4300_16cells"));
  CHECK(contains(only("rushton_re4300_16cells"), "once these have run: rushton_re7200_16cells\n"));
  CHECK_FALSE(contains(only("rushton_re7200_16cells"), "once these have run"));
  const std::string partial = readFile(folder.path() / "vessel-paper.md", limits::mebibyte);
  CHECK(contains(partial, "- Rushton turbine, Re 5.6e+04, 24 cells: case 8\n"));
  CHECK_FALSE(contains(partial, "\n| 8 | Rushton"));
  const std::string err = runGibbsflow(words).err;
  CHECK(contains(err, "rushton_re56000_24cells"));
  CHECK_FALSE(contains(err, "pitched_blade"));
  CHECK(readFile(folder.path() / "vessel-paper.md", limits::mebibyte) == page);
}

}  // namespace
}  // namespace gibbsflow::testing
