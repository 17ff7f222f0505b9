#include "core/import/size_analysis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/base/text/folding.hpp"
#include "core/import/sizes/headings.hpp"
#include "core/import/sizes/printed.hpp"
#include "core/import/sizes/sample.hpp"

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

/// Whether a finding is another sample laid out like the best one.
bool isSibling(const Finding& finding, const Finding& best) {
  const Block& a = *finding.block;
  const Block& b = *best.block;
  const auto sameSize = [](const SizeLabel& x, const SizeLabel& y) { return x.value == y.value; };
  const bool sameSizes = std::equal(a.labels.begin(), a.labels.end(), b.labels.begin(), b.labels.end(), sameSize);
  const bool alike = a.heading == b.heading && !a.heading.empty() && 3 * a.labels.size() > b.labels.size() &&
                     finding.score > best.score - 8;
  return a.view.across == b.view.across && a.folded == b.folded && (sameSizes || alike);
}

/// The best finding and its siblings, in the order of the file. No two share a cell.
std::vector<const Finding*> chooseFindings(const std::vector<Finding>& findings) {
  std::vector<const Finding*> ranked;
  for (const Finding& finding : findings) ranked.push_back(&finding);
  std::stable_sort(ranked.begin(), ranked.end(),
                   [](const Finding* a, const Finding* b) { return a->score > b->score; });
  std::vector<const Finding*> chosen;
  std::set<const TableCell*> taken;
  for (const Finding* finding : ranked) {
    if (finding != ranked.front() && !isSibling(*finding, *ranked.front())) continue;
    std::vector<const TableCell*> cells = {&finding->block->cell(finding->block->spots[1])};
    for (const Series& series : finding->block->series) cells.push_back(&finding->block->cell(series.spots[1]));
    std::erase_if(cells, [](const TableCell* cell) { return cell->empty(); });
    if (std::any_of(cells.begin(), cells.end(), [&](const TableCell* cell) { return taken.contains(cell); })) continue;
    taken.insert(cells.begin(), cells.end());
    chosen.push_back(finding);
  }
  std::sort(chosen.begin(), chosen.end());
  return chosen;
}

/// A sample, or a series that could not be read, with every name that the user may know it by.
struct Entry {
  std::optional<SizeSample> sample;
  std::vector<std::string> names;
  const Fault* fault = nullptr;
};

std::string sampleName(const Finding& finding, const Series& series, bool single, bool manySheets) {
  const Block& block = *finding.block;
  const std::string own = nameOf(series, block);
  const std::string& sheet = block.view.table->sheet;
  const bool generic = own.empty() || wordsOf(own).namesValues();
  std::string name = single && generic && !block.title.empty() ? block.title : own;
  if (manySheets) name = single && generic && block.title.empty() ? sheet : sheet + " " + name;
  return name.empty() ? block.view.nameOf(series.spots[0].lane) : name;
}

std::vector<Entry> entriesOf(const std::vector<const Finding*>& findings) {
  const auto listed = [](const Finding& finding) -> std::size_t {
    return std::count_if(finding.candidates.begin(), finding.candidates.end(),
                         [](const Candidate& c) { return !c.doubtful; });
  };
  std::map<const Table*, std::size_t> counts;
  for (const Finding* finding : findings) counts[finding->block->view.table] += listed(*finding);
  std::vector<Entry> entries;
  for (const auto& [table, count] : counts) {
    const PrintedPercentiles printed(*table);
    std::size_t index = 0;
    for (const Finding* finding : findings) {
      const Block& block = *finding->block;
      if (block.view.table != table) continue;
      std::multimap<std::size_t, Entry> byLane;
      const auto namesOf = [&](const std::vector<const Series*>& all, bool single) {
        std::vector<std::string> names = {sampleName(*finding, *all[0], single, counts.size() > 1), block.title,
                                          block.view.table->sheet};
        for (const Series* series : all) names.insert(names.end(), {nameOf(*series, block), joined(series->heading)});
        return names;
      };
      for (const Candidate& candidate : finding->candidates) {
        auto own =
            candidate.doubtful ? std::vector<PrintedPercentile>() : printed.of(*finding, candidate, index++, count);
        byLane.emplace(candidate.series[0]->spots[0].lane,
                       Entry{sampleOf(*finding, candidate, std::move(own)),
                             namesOf(candidate.series, listed(*finding) == 1 && !candidate.doubtful)});
      }
      for (const Fault& fault : finding->faults) {
        if (fault.series == nullptr) throw InputError({fault.message});
        byLane.emplace(fault.series->spots[0].lane,
                       Entry{{}, namesOf({fault.series}, finding->candidates.empty()), &fault});
      }
      for (auto& [lane, entry] : byLane) entries.push_back(std::move(entry));
    }
  }
  std::map<std::string, int> seen;
  for (Entry& entry : entries) {
    if (const int count = ++seen[entry.names[0]]; count > 1) entry.names[0] += fmt::format(" ({})", count);
    if (entry.sample) entry.sample->name = entry.names[0];
  }
  return entries;
}

bool isListed(const Entry& entry) {
  return entry.sample && !entry.sample->doubtful;
}

std::string listNames(const std::vector<Entry>& entries, const std::function<bool(const Entry&)>& wanted) {
  constexpr std::size_t most = 8;
  std::vector<std::string> names;
  for (const Entry& entry : entries) {
    if (wanted(entry) && names.size() <= most) names.push_back(names.size() < most ? '"' + entry.names[0] + '"' : "…");
  }
  return joined(names, ", ");
}

const Entry& entryNamed(const std::vector<Entry>& entries, const std::string& typed, const std::string& file) {
  const std::string wanted = foldText(stripSpaces(typed));
  const auto anyName = [](const Entry& entry, auto test) {
    return std::any_of(entry.names.begin(), entry.names.end(),
                       [&](const std::string& name) { return test(foldText(name)); });
  };
  const auto numbered = [&](const Entry& entry) {
    return isListed(entry) && wanted.size() < 6 && isAsciiDigit(wanted[0]) &&
           std::to_string(std::count_if(entries.data(), &entry + 1, isListed)) == wanted;
  };
  const std::function<bool(const Entry&)> tests[] = {
      [&](const Entry& entry) { return entry.names[0] == typed; },
      [&](const Entry& entry) {
        return anyName(entry, [&](std::string_view name) {
          return name == wanted || stripSpaces(name.substr(0, name.find_first_of("[("))) == wanted;
        });
      },
      numbered,
      [&](const Entry& entry) {
        return anyName(entry, [&](const std::string& name) { return name.find(wanted) != std::string::npos; });
      }};
  for (const auto& test : tests) {
    std::vector<const Entry*> found;
    for (const Entry& entry : entries) {
      if (test(entry)) found.push_back(&entry);
    }
    if (std::any_of(found.begin(), found.end(), [](const Entry* entry) { return isListed(*entry); })) {
      std::erase_if(found, [](const Entry* entry) { return !isListed(*entry); });
    }
    if (found.size() == 1) return *found[0];
    if (!found.empty())
      throw InputError(
          "", fmt::format("the sample \"{}\" could be any of {}", abridged(typed), listNames(entries, test)), {file});
  }
  throw InputError("",
                   fmt::format("there is no sample \"{}\"; the file has {}", abridged(typed),
                               listNames(entries, [](const Entry&) { return true; })),
                   {file});
}

/// S01 and S02, or A and B, are samples of one set.
bool areNamedAlike(std::string a, std::string b) {
  std::erase_if(a, isAsciiDigit);
  std::erase_if(b, isAsciiDigit);
  return a.substr(0, a.size() - 1) == b.substr(0, b.size() - 1);
}

/// The first sample. What is passed over is said.
Entry& firstEntry(std::vector<Entry>& entries, const std::string& file) {
  const auto first = std::find_if(entries.begin(), entries.end(), isListed);
  if (first == entries.end()) {
    const auto telling = std::find_if(entries.begin(), entries.end(), [](const Entry& entry) {
      return entry.fault && entry.fault->series->words.namesValues();
    });
    return telling == entries.end() ? entries.front() : *telling;
  }
  std::vector<Message>& messages = first->sample->messages;
  const bool sure =
      std::none_of(messages.begin(), messages.end(), [](const Message& m) { return m.severity == Severity::warning; });
  for (auto entry = entries.begin(); entry != entries.end(); ++entry) {
    if (!entry->fault || entry->fault->series->words.byNumber || (entry > first && sure)) continue;
    if (entry < first && areNamedAlike(entry->names[0], first->names[0])) return *entry;
    const Message& fault = entry->fault->message;
    messages.push_back(
        {Severity::warning, "", fmt::format("\"{}\" was passed over: {}", entry->names[0], fault.text), fault.place});
    break;
  }
  if (const auto count = std::count_if(entries.begin(), entries.end(), isListed); count > 1) {
    messages.push_back({Severity::notice,
                        "",
                        fmt::format("the file has {} samples ({}); the first was assumed. --sample chooses another",
                                    count, listNames(entries, isListed)),
                        {file}});
  }
  const std::string others =
      listNames(entries, [](const Entry& entry) { return entry.sample && entry.sample->doubtful; });
  if (!others.empty()) first->sample->understood.push_back("Not read: " + others);
  if (std::any_of(entries.begin(), first, [](const Entry& entry) { return entry.sample.has_value(); }) && sure) {
    messages.push_back(
        {Severity::notice,
         "",
         fmt::format("\"{}\" was assumed to be the sample, and not {}; --sample chooses", first->names[0], others),
         {file}});
  }
  return *first;
}

[[noreturn]] void refuseWithoutCurve(const std::string& file) {
  throw InputError("",
                   "no size distribution was found: it takes three or more sizes in order, with shares or a cumulative "
                   "curve beside or under them. Statistics alone are no curve",
                   {file});
}

}  // namespace

SizeOptions parseSizeOptions(std::string_view unit, std::string_view values, std::string_view edge,
                             std::string_view sample) {
  const std::optional<SizeUnit> spelled = sizeUnitNamed(foldText(stripSpaces(unit)));
  return {spelled ? spelled : choiceOf<SizeUnit>(unit, sizeUnitNames, "unit"),
          choiceOf<SizeValues>(values, sizeValuesNames, "values"), choiceOf<SizeEdge>(edge, sizeEdgeNames, "edge"),
          std::string(sample)};
}

SizeAnalysis findSizeAnalysis(const std::vector<Table>& tables, const SizeOptions& options) {
  const std::string& file = tables.front().file;
  std::vector<std::vector<Block>> blocks;
  std::vector<Finding> findings;
  for (const Table& table : tables) {
    const std::optional<SizeUnit> mentioned = mentionedUnit(table);
    for (const bool across : {false, true}) {
      for (const Block& block : blocks.emplace_back(findBlocks({&table, across}))) {
        if (std::optional<Finding> finding = judge(block, options, mentioned)) findings.push_back(std::move(*finding));
      }
    }
  }
  if (findings.empty()) refuseWithoutCurve(file);

  std::vector<Entry> entries = entriesOf(chooseFindings(findings));
  const Entry& chosen =
      stripSpaces(options.sample).empty() ? firstEntry(entries, file) : entryNamed(entries, options.sample, file);
  if (chosen.fault != nullptr) throw InputError({chosen.fault->message});

  SizeAnalysis analysis;
  for (const bool doubtful : {false, true}) {
    for (Entry& entry : entries) {
      if (!entry.sample || entry.sample->doubtful != doubtful) continue;
      if (&entry == &chosen) analysis.chosen = analysis.samples.size();
      analysis.samples.push_back(std::move(*entry.sample));
    }
  }
  return analysis;
}

SizeAnalysis parseSizeAnalysis(std::string_view bytes, const std::string& name, const SizeOptions& options) {
  return findSizeAnalysis(parseTables(bytes, name), options);
}

SizeAnalysis readSizeAnalysis(const std::filesystem::path& path, const SizeOptions& options) {
  return findSizeAnalysis(readTables(path), options);
}

}  // namespace gibbsflow
