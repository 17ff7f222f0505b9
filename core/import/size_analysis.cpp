#include "core/import/size_analysis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <iterator>

#include "core/base/text/folding.hpp"
#include "core/import/sizes/entries.hpp"
#include "core/import/sizes/headings.hpp"
#include "core/import/sizes/statistics.hpp"

namespace gibbsflow {
namespace {

using namespace sizes;

template <class Enum>
std::optional<Enum> choiceOf(std::string_view typed, std::span<const std::string_view> names, const char* what) {
  if (typed.empty()) return std::nullopt;
  const auto found = std::find(names.begin(), names.end(), foldText(stripSpaces(typed)));
  if (found != names.end()) return static_cast<Enum>(found - names.begin());
  const std::vector<std::string> all(names.begin(), names.end());
  throw InputError(what, fmt::format("\"{}\" is not one of {}", abridged(typed), joined(all, ", ")));
}

SizeAnalysis analyseSheets(const std::vector<Table>& tables, const SizeOptions& options) {
  std::deque<std::vector<Block>> blocks;
  std::vector<Finding> findings;
  for (const Table& table : tables) {
    const std::optional<SizeUnit> mentioned = mentionedUnit(table);
    for (const bool across : {false, true}) {
      for (const Block& block : blocks.emplace_back(findBlocks({&table, across}))) {
        if (std::optional<Finding> finding = judge(block, options, mentioned)) findings.push_back(std::move(*finding));
      }
    }
  }
  std::vector<Entry> entries;
  if (std::ranges::none_of(findings, isSurelyCurve)) {
    for (const Table& table : tables) std::ranges::move(statisticsIn(table, options), std::back_inserter(entries));
  }
  if (entries.empty() && !findings.empty()) entries = entriesOf(selectFindings(findings));
  if (!entries.empty()) return analysisOf(std::move(entries), options.sample, tables);
  throw InputError("",
                   "no size distribution was found: it takes three or more sizes in order, with shares or a cumulative "
                   "curve beside or under them, or else two or more statistics such as d10, d50 and \"-45 µm\"",
                   {tables.front().file});
}

}  // namespace

SizeOptions parseSizeOptions(std::string_view unit, std::string_view values, std::string_view edge,
                             std::string_view sample) {
  const std::optional<SizeUnit> spelled = sizeUnitNamed(foldText(stripSpaces(unit)));
  return {spelled ? spelled : choiceOf<SizeUnit>(unit, sizeUnitNames, "unit"),
          choiceOf<SizeValues>(values, sizeValuesNames, "values"), choiceOf<SizeEdge>(edge, sizeEdgeNames, "edge"),
          std::string(sample)};
}

std::optional<SizeBasis> parseSizeBasis(std::string_view basis) {
  if (foldText(stripSpaces(basis)) == "volume") return SizeBasis::mass;
  return choiceOf<SizeBasis>(basis, sizeBasisNames, "basis");
}

SizeAnalysis findSizeAnalysis(const std::vector<Table>& tables, const SizeOptions& options) {
  if (options.sheet.empty()) return analyseSheets(tables, options);
  std::vector<Table> chosen = tables;
  keepSheet(chosen, options.sheet);
  return analyseSheets(chosen, options);
}

SizeAnalysis parseSizeAnalysis(std::string_view bytes, const std::string& name, const SizeOptions& options) {
  return findSizeAnalysis(parseTables(bytes, name), options);
}

SizeAnalysis readSizeAnalysis(const std::filesystem::path& path, const SizeOptions& options) {
  return findSizeAnalysis(readTables(path), options);
}

}  // namespace gibbsflow
