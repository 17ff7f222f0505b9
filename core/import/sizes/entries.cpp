#include "core/import/sizes/entries.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>
#include <set>
#include <unordered_map>

#include "core/base/text/folding.hpp"
#include "core/import/sizes/account.hpp"
#include "core/import/sizes/headings.hpp"
#include "core/import/sizes/printed.hpp"
#include "core/import/sizes/sample.hpp"

namespace gibbsflow::sizes {
namespace {

using EntryTest = std::function<bool(const Entry&)>;

std::size_t listedIn(const Finding& finding) {
  return std::ranges::count(finding.candidates, false, &Candidate::doubtful);
}

/// `single` is for the only sample of its block.
std::vector<std::string> namesOf(const Block& block, const std::vector<const Series*>& all, bool single,
                                 bool manySheets) {
  const Series& first = *all.front();
  const std::string own = nameOf(first, block);
  const std::string& sheet = block.view.table->sheet;
  const bool generic = single && (own.empty() || first.sample.empty());
  std::string name = generic && !block.title.empty() ? block.title : own;
  if (manySheets) name = generic && block.title.empty() ? sheet : sheet + " " + name;
  std::vector<std::string> names = {name.empty() ? block.view.nameOf(first.spots[0].lane) : name, block.title, sheet};
  for (const Series* series : all) names.insert(names.end(), {nameOf(*series, block), joined(series->heading)});
  if (block.view.across && !block.folded && first.spots[0].step > 0) {
    const std::vector<TableCell>& cells = block.view.table->rows[first.spots[0].lane].cells;
    names.push_back(cells.front().text);
    if (!cells.back().number) names.push_back(cells.back().text);
  }
  std::erase(names, "");
  return names;
}

/// Those of one table, whose printed percentiles they share.
void addEntries(std::vector<Entry>& entries, const std::vector<const Finding*>& findings, bool manySheets) {
  const Table* table = findings.front()->block->view.table;
  const PrintedPercentiles printed(*table);
  std::size_t count = 0;
  for (const Finding* finding : findings) count += listedIn(*finding);
  std::size_t index = 0;
  for (const Finding* finding : findings) {
    const Block& block = *finding->block;
    const bool single = listedIn(*finding) == 1;
    std::multimap<std::size_t, Entry> byLane;
    for (const Candidate& candidate : finding->candidates) {
      auto own =
          candidate.doubtful ? std::vector<PrintedPercentile>() : printed.of(*finding, candidate, index++, count);
      Entry entry{table,
                  namesOf(block, candidate.series, single && !candidate.doubtful, manySheets),
                  sampleOf(*finding, candidate, std::move(own)),
                  candidate.contradiction,
                  true,
                  finding,
                  &candidate};
      if (entry.fault) entry.names.insert(entry.names.begin(), joined(candidate.reading.series->heading));
      byLane.emplace(candidate.series[0]->spots[0].lane, std::move(entry));
    }
    for (const Fault& fault : finding->faults) {
      if (fault.series == nullptr) throw InputError({fault.message});
      byLane.emplace(fault.series->spots[0].lane,
                     Entry{table,
                           namesOf(block, {fault.series}, finding->candidates.empty(), manySheets),
                           {},
                           fault.message,
                           fault.series->words.namesValues()});
    }
    for (auto& [lane, entry] : byLane) entries.push_back(std::move(entry));
  }
}

void addLesserEntries(std::vector<Entry>& entries, const Finding& finding, bool otherSheet) {
  const Block& block = *finding.block;
  for (const Candidate& candidate : finding.candidates) {
    if (candidate.doubtful) continue;
    entries.push_back({block.view.table, namesOf(block, candidate.series, listedIn(finding) == 1, otherSheet),
                       sampleOf(finding, candidate, {}), candidate.contradiction, true, &finding, &candidate, true});
    entries.back().sample->doubtful = true;
  }
}

bool isListed(const Entry& entry) {
  return entry.sample && !entry.sample->doubtful;
}

std::string listNames(const std::vector<Entry>& entries, const EntryTest& wanted) {
  constexpr std::size_t most = 8;
  std::vector<std::string> names;
  for (const Entry& entry : entries) {
    if (names.size() <= most && wanted(entry)) names.push_back(names.size() < most ? '"' + entry.names[0] + '"' : "…");
  }
  return joined(names, ", ");
}

const Entry* entryNumbered(const std::vector<Entry>& entries, std::string_view wanted) {
  double rest = takeWrittenNumber(wanted, DecimalMark::point).value_or(0);
  const auto found = std::ranges::find_if(entries, [&](const Entry& entry) { return isListed(entry) && --rest == 0; });
  return wanted.empty() && found != entries.end() ? &*found : nullptr;
}

/// By its own name; by any of its names; by its number; or by a part of a name.
Entry& entryNamed(std::vector<Entry>& entries, const std::string& typed) {
  const std::string wanted = foldText(stripSpaces(typed));
  const Entry* numbered = entryNumbered(entries, wanted);
  const auto anyName = [](const Entry& entry, auto test) { return std::ranges::any_of(entry.names, test, foldText); };
  const auto isWanted = [&](std::string_view name) {
    return name == wanted || stripSpaces(name.substr(0, name.find_first_of("[("))) == wanted;
  };
  const auto holdsWanted = [&](std::string_view name) { return name.find(wanted) != std::string::npos; };
  const EntryTest tests[] = {[&](const Entry& entry) { return entry.names[0] == typed; },
                             [&](const Entry& entry) { return anyName(entry, isWanted); },
                             [&](const Entry& entry) { return &entry == numbered; },
                             [&](const Entry& entry) { return anyName(entry, holdsWanted); }};
  const Place file{entries.front().table->file};
  for (const EntryTest& test : tests) {
    std::vector<Entry*> found;
    for (Entry& entry : entries) {
      if (test(entry)) found.push_back(&entry);
    }
    const auto contradicted = [](const Entry* entry) { return entry->sample && entry->fault; };
    if (found.size() > 1 && contradicted(found[0])) throw InputError({*found[0]->fault});
    if (std::ranges::any_of(found, [](const Entry* entry) { return isListed(*entry); })) {
      std::erase_if(found, [](const Entry* entry) { return !isListed(*entry); });
    }
    if (found.size() == 1) return *found[0];
    if (!found.empty())
      throw InputError(
          "", fmt::format("the sample \"{}\" could be any of {}", abridged(typed), listNames(entries, test)), file);
  }
  throw InputError("",
                   fmt::format("there is no sample \"{}\"; the file has {}", abridged(typed),
                               listNames(entries, [](const Entry&) { return true; })),
                   file);
}

/// S01 and S02, or A and B, are samples of one set.
bool areNamedAlike(std::string a, std::string b) {
  std::erase_if(a, isAsciiDigit);
  std::erase_if(b, isAsciiDigit);
  return a.substr(0, a.size() - 1) == b.substr(0, b.size() - 1);
}

/// The first sample, even if it is faulty: the second of a set does not stand in for it.
Entry& firstEntry(std::vector<Entry>& entries) {
  const auto first = std::ranges::find_if(entries, isListed);
  if (first == entries.end()) {
    const auto telling = std::ranges::find(entries, true, &Entry::headedAsValues);
    return telling == entries.end() ? entries.front() : *telling;
  }
  return *std::find_if(entries.begin(), first, [&](const Entry& entry) {
    return !entry.sample && areNamedAlike(entry.names[0], first->names[0]);
  });
}

/// For a sample that the user did not choose.
void tellOfOtherEntries(Entry& chosen, const std::vector<Entry>& entries) {
  std::vector<Message>& messages = chosen.sample->messages;
  const bool sure = std::ranges::count(messages, Severity::warning, &Message::severity) == 0;
  const auto say = [&](Severity severity, std::string text) {
    messages.push_back({severity, "", std::move(text), {chosen.table->file}});
  };
  const EntryTest unread = [](const Entry& entry) { return !entry.sample; };
  if (const auto fault = std::ranges::find_if(entries, unread); fault != entries.end()) {
    messages.push_back(
        {&*fault < &chosen || !sure ? Severity::warning : Severity::notice, "",
         fmt::format("passed over, as faulty: {}. In the first, {}", listNames(entries, unread), fault->fault->text),
         fault->fault->place});
  }
  if (const auto count = std::ranges::count_if(entries, isListed); count > 1) {
    say(Severity::notice, fmt::format("the file has {} samples ({}); the first was assumed. --sample chooses another",
                                      count, listNames(entries, isListed)));
  }
  const auto tellOf = [&](bool lesser, Severity severity, std::string_view what) {
    const std::string names = listNames(entries, [&](const Entry& entry) {
      return entry.sample && entry.sample->doubtful && entry.ofLesserTable == lesser && entry.table == chosen.table;
    });
    if (names.empty()) return;
    say(severity, fmt::format("\"{}\" was assumed to be the sample, and not {}{}; --sample chooses", chosen.names[0],
                              names, what));
  };
  tellOf(false, Severity::notice, "");
  tellOf(true, Severity::warning, " in another table of sizes");
}

void tellOfOtherSheets(Entry& chosen, const std::vector<Entry>& entries, const std::vector<Table>& tables, bool named) {
  std::set<const Table*> withSizes;
  for (const Entry& entry : entries) withSizes.insert(entry.table);
  for (const bool sizes : {true, false}) {
    std::vector<std::string> others;
    for (const Table& table : tables) {
      if (&table != chosen.table && withSizes.contains(&table) == sizes) others.push_back(table.sheet);
    }
    if (others.empty()) continue;
    chosen.sample->messages.push_back(
        {sizes && !named ? Severity::warning : Severity::notice,
         "",
         fmt::format("the sheet \"{}\" was read, and {} left out, {}; --sheet chooses another", chosen.table->sheet,
                     quotedList(others), sizes ? "with size analyses too" : "where no size curve was found"),
         {chosen.table->file}});
  }
}

}  // namespace

std::vector<Entry> entriesOf(const Selection& selection) {
  std::map<const Table*, std::vector<const Finding*>> byTable;
  for (const Finding* finding : selection.samples) byTable[finding->block->view.table].push_back(finding);
  std::vector<Entry> entries;
  for (const auto& [table, findings] : byTable) addEntries(entries, findings, byTable.size() > 1);
  for (const Finding* finding : selection.others) {
    addLesserEntries(entries, *finding, byTable.size() > 1 || !byTable.contains(finding->block->view.table));
  }
  return entries;
}

SizeAnalysis analysisOf(std::vector<Entry> entries, const std::string& wanted, const std::vector<Table>& tables) {
  std::unordered_map<std::string, int> seen;
  for (Entry& entry : entries) {
    if (const int count = ++seen[entry.names[0]]; count > 1) entry.names[0] += fmt::format(" ({})", count);
    if (entry.sample) entry.sample->name = entry.names[0];
  }
  const bool named = !stripSpaces(wanted).empty();
  Entry& chosen = named ? entryNamed(entries, wanted) : firstEntry(entries);
  if (chosen.fault && !(chosen.sample && named)) throw InputError({*chosen.fault});
  if (chosen.fault) chosen.sample->messages.push_back({Severity::warning, "", chosen.fault->text, chosen.fault->place});
  if (!named) tellOfOtherEntries(chosen, entries);
  if (chosen.finding != nullptr) giveAccount(*chosen.sample, *chosen.finding, *chosen.candidate);
  tellOfOtherSheets(chosen, entries, tables, named);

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

}  // namespace gibbsflow::sizes
