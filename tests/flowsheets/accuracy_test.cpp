#include "tests/support/accuracy.hpp"

#include <fstream>
#include <iterator>
#include <map>
#include <set>
#include <sstream>

#include "core/solver/grid_error.hpp"
#include "tests/support/testing.hpp"
#include "units/registry.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

// The table comes from a separate solver of the same equations, extrapolated to zero bin width.
TEST_CASE("every reference value is met within the promise, at default settings") {
  std::ifstream table(sourcePath("tests/data/expected.tsv"));
  std::string line;
  std::getline(table, line);
  int rows = 0;
  for (; std::getline(table, line); ++rows) {
    CAPTURE(line);
    std::istringstream words(line);
    std::vector<std::string> fields{std::istream_iterator<std::string>(words), {}};
    const std::string& tag = fields[fields.size() - 2];
    Settings settings(fields.begin() + 1, fields.end() - 2);
    std::erase(settings, "-");
    const Solution s = solved(Project::load(sourcePath("flowsheets/" + fields[0])), settings);
    CHECK(value(s, tag) == within(promisedFor(tag), std::stod(fields.back())));
    CHECK(s.massError() < 1e-9);
    CHECK(s.passes <= 25);
  }
  CHECK(rows == 44);
}

TEST_CASE("the promise holds for every kernel, and the grid error covers what is left") {
  std::set<std::string> kernels;
  for (unsigned seed = 1; kernels.size() < 8; ++seed) {
    const Project plant = withoutController(generatedPlant(seed));
    const std::string kernel = plant.find("agglomerator.agglomeration.kernel.model")->text();
    if (kernels.contains(kernel) || plant.entries(Section::units).size() > 24) continue;
    const Solution s = solved(plant);
    if (!isOrdinary(s)) continue;
    kernels.insert(kernel);
    const FineLimit limit(s, 10);
    const GridError estimate(s, standardUnits());
    for (const Promise& promise : promises()) {
      if (!applies(promise, s)) continue;
      CAPTURE(seed);
      CAPTURE(promise.tag);
      const double error = std::abs(value(s, promise.tag) - limit.of(promise.tag));
      CHECK(error < promise.tolerance * limit.of(promise.tag));
      CHECK(estimate.of(promise.tag).value() >= error);
      // An error that happens to cancel to next to nothing cannot be estimated closely.
      CHECK(estimate.of(promise.tag).value() < 10 * std::max(error, 1e-4 * limit.of(promise.tag)));
    }
  }
}

// The first has a cutoff of 41.7 µm and 0.3 % under 45 µm, the second is close to washout, and the third is only rough.
TEST_CASE("a plant that misses the promise on the default grid says so, and one that keeps it does not") {
  for (const auto& [seed, tag] : {std::pair{464U, "product.passing_45"}, {1824U, "product.solids"}}) {
    const std::string said = messagesOf(solved(withoutController(generatedPlant(seed))));
    CHECK(contains(said, "too coarse for the promised accuracy"));
    CHECK(contains(said, tag));
  }
  CHECK(!contains(messagesOf(solved(withoutController(generatedPlant(739)))), "too coarse"));
}

TEST_CASE("the grid error warns of ends that cut off particles") {
  const auto warnings = [](const Settings& settings) {
    const Solution s = solved(example("single_tank"), settings);
    const GridError estimate(s, standardUnits());
    std::string tags;
    for (const Message& message : estimate.messages()) tags += message.tag;
    return tags;
  };
  CHECK(warnings({}).empty());
  CHECK(warnings({"size_grid.max=64"}) == "size_grid.max");
  CHECK(warnings({"size_grid.min=8"}) == "size_grid.min");
}

// CADET 5.1.1's values, extrapolated to zero cell width, each with the uncertainty of that.
TEST_CASE("tanks, batches and a dispersed pipe agree with CADET") {
  std::ifstream table(sourcePath("tests/data/cadet/steady.tsv"));
  std::string name;
  std::getline(table, name);
  std::map<std::string, Solution> solutions;
  std::string tag;
  int rows = 0;
  for (double cadet = 0, uncertainty = 0, independent = 0; table >> name >> tag >> cadet >> uncertainty >> independent;
       ++rows) {
    CAPTURE(name);
    CAPTURE(tag);
    if (!solutions.contains(name))
      solutions[name] = solved(Project::load(sourcePath("tests/data/cadet/" + name + ".json")));
    const double ours = value(solutions[name], tag);
    CHECK(ours == within(promisedFor(tag), independent));
    CHECK(ours == within(promisedFor(tag) + uncertainty / cadet, cadet));
  }
  CHECK(rows == 36);
}
