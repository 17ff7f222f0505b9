#include <algorithm>
#include <array>
#include <fstream>

#include "tests/support/testing.hpp"

using namespace gibbsflow::testing;

namespace {

/// Each may include those before it.
constexpr std::array<std::string_view, 12> layers{"species/",      "core/base/",   "core/lattice/",  "core/model/",
                                                  "core/import/",  "core/solver/", "core/dynamics/", "core/studies/",
                                                  "core/results/", "units/",       "gibbsflow/",     "app/"};

std::ptrdiff_t layerOf(std::string_view path) {
  return std::ranges::find_if(layers, [path](std::string_view layer) { return path.starts_with(layer); }) -
         layers.begin();
}

/// The rule that a line of this file breaks, or nothing.
std::string faultOf(std::string_view file, std::string_view line) {
  constexpr std::string_view directive = "#include ";
  if (!line.starts_with(directive)) return "";
  const std::string_view header = line.substr(directive.size() + 1);
  if (line[directive.size()] == '<') {
    const bool isQt = header.starts_with('Q') || header.starts_with("qcustomplot");
    return isQt && !file.starts_with("app/gui/") ? "only app/gui sees Qt" : "";
  }
  if (contains(header, "../") || layerOf(header) == std::ssize(layers)) return "it names no layer";
  if (layerOf(header) > layerOf(file)) return "it points back";
  if (file.starts_with("core/lattice/") && header.starts_with("species/")) return "the lattice uses the base alone";
  return "";
}

}  // namespace

TEST_CASE("every source file lies in a layer, and includes only that and earlier ones") {
  const std::filesystem::path root = sourcePath("");
  int files = 0;
  for (const char* top : {"species", "core", "units", "gibbsflow", "app"}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(root / top)) {
      if (entry.path().extension() != ".cpp" && entry.path().extension() != ".hpp") continue;
      const std::string file = entry.path().lexically_relative(root).generic_string();
      CAPTURE(file);
      CHECK(layerOf(file) < std::ssize(layers));
      std::ifstream text(entry.path());
      for (std::string line; std::getline(text, line);) {
        if (const std::string fault = faultOf(file, line); !fault.empty()) FAIL_CHECK(line << ": " << fault);
      }
      ++files;
    }
  }
  CHECK(files > 300);
}

TEST_CASE("an include that breaks the layers is found") {
  CHECK(faultOf("core/solver/loop.hpp", R"(#include "core/model/flowsheet/unit.hpp")").empty());
  CHECK(faultOf("core/model/flowsheet/unit.hpp", R"(#include "core/solver/loop.hpp")") == "it points back");
  CHECK(faultOf("core/lattice/grid.cpp", R"(#include "core/model/flowsheet/unit.hpp")") == "it points back");
  CHECK(faultOf("core/results/reports/csv.cpp", R"(#include "units/registry.hpp")") == "it points back");
  CHECK(faultOf("species/stream.cpp", R"(#include "../core/base/value.hpp")") == "it names no layer");
  CHECK(faultOf("app/cli/solve.cpp", "#include <QString>") == "only app/gui sees Qt");
}
