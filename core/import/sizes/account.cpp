#include "core/import/sizes/account.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/base/messages/suggest.hpp"
#include "core/base/text/folding.hpp"
#include "core/import/cell_words.hpp"
#include "core/import/sizes/headings.hpp"
#include "core/import/sizes/standing.hpp"

namespace gibbsflow::sizes {
namespace {

/// "NaN", "#REF!" or "about 10", where a size belongs.
bool isSpoiltSize(const TableCell& label, const Words& words) {
  if (label.empty() || words.statistic || words.total || words.middle || words.sample) return false;
  return isGap(label.text) || label.text.starts_with('#') || isAsciiDigit(label.text.back());
}

class Account {
 public:
  Account(SizeSample& sample, const Finding& finding, const Candidate& candidate)
      : sample_(sample), finding_(finding), block_(*finding.block), candidate_(candidate) {}

  void giveReasons() {
    const std::vector<std::string_view> signs = signsOf(finding_);
    const std::vector<std::string> seen(signs.begin(), signs.end());
    const Reading& reading = candidate_.reading;
    std::vector<std::string>& lines = sample_.understood;
    lines.push_back("Why this table: it has " + listInWords(seen));
    lines.push_back(explain("the unit", finding_.axis.unitReason));
    if (!finding_.axis.panReason.rule.empty()) lines.push_back(explain("the pan", finding_.axis.panReason));
    lines.push_back(explain("these values", reading.formReason));
    constexpr Reason printed{"printed percentiles", "only this one fits what the file prints"};
    lines.push_back(explain("the edge", sample_.edge == reading.placements[0].edge ? reading.edgeReason : printed));
  }

  void nameLanes() {
    std::vector<std::string> same;
    for (const Series* series : candidate_.series) {
      if (series != candidate_.reading.series) same.push_back(nameOfSeries(*series));
    }
    leaveOut(std::nullopt, same, "the same curve in another form");
    std::map<std::string_view, std::pair<Reason, std::vector<std::string>>> byRule;
    for (const auto& [series, reason] : finding_.leftOut) {
      byRule[reason.rule].first = reason;
      byRule[reason.rule].second.push_back(nameOfSeries(*series));
    }
    for (const auto& [rule, each] : byRule) {
      leaveOut(when(each.first.certainty != Certainty::stated, Severity::notice), each.second, each.first.saw);
    }
    std::vector<std::string> sizes;
    std::vector<std::string> odd;
    for (const std::size_t lane : block_.oddLanes) {
      const std::string& heading = block_.view.at(lane, block_.view.across ? 0 : block_.spots[0].step - 1).text;
      const Words words = wordsOf(heading);
      (words.size || words.sieve || words.unit || words.numbered ? sizes : odd)
          .push_back(whereAndWhat(block_.view, lane, heading));
    }
    leaveOut(std::nullopt, sizes, "it numbers the sizes or gives them again");
    leaveOut(Severity::notice, odd, "it has too few numbers, or stands before the sizes with no heading of values");
  }

  /// Those in line with the sizes, as far as the table goes.
  void nameSteps() {
    if (block_.folded) return;
    for (const Level& level : finding_.axis.levels) used_.insert(block_.spots[level.index].step);
    const std::vector<Spot>& values = candidate_.series.front()->spots;
    const std::size_t last = block_.labels.size() - 1;
    const std::vector<TableRow>& rows = block_.view.table->rows;
    for (std::size_t step = block_.spots[0].step; step-- > 0 && !block_.repeatsBefore;) {
      if (!meet(block_.spots[0].lane, values[0].lane, step)) break;
    }
    const std::size_t end = block_.view.across ? rows[values[last].lane].cells.size() : rows.size();
    for (std::size_t step = block_.spots[last].step + 1; step < end && !block_.repeatsAfter; ++step) {
      if (!meet(block_.spots[last].lane, values[last].lane, step)) break;
    }
    std::vector<std::string> remarks;
    std::vector<std::string> hidden;
    for (std::size_t step = block_.spots[0].step; step <= block_.spots[last].step && !block_.view.across; ++step) {
      const bool remark = !used_.contains(step) && rows[step].cells.size() == block_.spots[0].lane + 1;
      if (remark) remarks.push_back(nameOfStep(block_.spots[0].lane, step));
      if (rows[step].hidden) hidden.push_back(nameOfStep(block_.spots[0].lane, step));
    }
    leaveOut(Severity::notice, remarks, "it is a remark");
    leaveOut(Severity::warning, sizesApart_,
             "it is a size with a value, but stands apart or out of order; move it among the others");
    leaveOut(Severity::warning, spoiltSizes_, "it has a value, and its size cannot be read");
    leaveOut(Severity::notice, notSizes_, "it has a value and no size");
    leaveOut(std::nullopt, summaries_, "it sums up the sample or describes it");
    if (!hidden.empty()) say(Severity::warning, "used, though hidden in the sheet: " + listInWords(hidden));
  }

  void say(Severity severity, std::string text) {
    sample_.messages.push_back({severity, "", std::move(text), {block_.view.table->file}});
  }

 private:
  std::string nameOfSeries(const Series& series) const {
    return whereAndWhat(block_.view, series.spots[0].lane, joined(series.heading));
  }

  std::string nameOfStep(std::size_t lane, std::size_t step) const {
    return whereAndWhat({block_.view.table, !block_.view.across}, step, block_.view.at(lane, step).text);
  }

  /// Whether the table goes on past this step. Down a column it ends at a heading, and at the same sizes again.
  bool meet(std::size_t sizeLane, std::size_t valueLane, std::size_t step) {
    const View view = block_.view;
    const TableCell& label = view.at(sizeLane, step);
    const TableCell& value = view.at(valueLane, step);
    if (used_.contains(step) || (label.empty() && view.across)) return true;
    const Words words = wordsOf(label.text);
    const std::optional<SizeLabel> size = sizeLabelOf(label);
    if (!amountIn(value)) return view.across || (value.empty() && !words.size && !words.unit) || size;
    if (!size && (words.size || words.sieve) && !words.statistic && !words.middle && !view.across) return false;
    if (size && *amountIn(value) > 0 && !words.statistic) {
      const auto same = [&](const SizeLabel& own) { return own.value == size->value && own.bound == size->bound; };
      const bool again = std::ranges::any_of(block_.labels, same);
      if (again && !used_.contains(step - 1) && !used_.contains(step + 1)) return false;
      sizesApart_.push_back(nameOfStep(sizeLane, step));
    } else if (!view.across && !size && isSpoiltSize(label, words)) {
      spoiltSizes_.push_back(nameOfStep(sizeLane, step));
    } else {
      const bool describes = words.total || words.statistic || words.middle || words.sample || words.unrelated || size;
      (describes || view.across ? summaries_ : notSizes_).push_back(nameOfStep(sizeLane, step));
    }
    return true;
  }

  void leaveOut(std::optional<Severity> severity, const std::vector<std::string>& names, std::string_view why) {
    if (names.empty()) return;
    const std::string text = fmt::format("{} ({})", listInWords(names), why);
    if (severity) return say(*severity, "left out: " + text);
    sample_.understood.push_back("Left out: " + text);
  }

  SizeSample& sample_;
  const Finding& finding_;
  const Block& block_;
  const Candidate& candidate_;
  std::set<std::size_t> used_;
  std::vector<std::string> sizesApart_;
  std::vector<std::string> spoiltSizes_;
  std::vector<std::string> notSizes_;
  std::vector<std::string> summaries_;
};

}  // namespace

std::string explain(std::string_view question, const Reason& reason) {
  return fmt::format("Why {}: {} (rule \"{}\")", question, reason.saw, reason.rule);
}

void giveAccount(SizeSample& sample, const Finding& finding, const Candidate& candidate) {
  Account account(sample, finding, candidate);
  account.giveReasons();
  account.nameLanes();
  account.nameSteps();
  if (finding.block->searchCutShort) {
    account.say(Severity::warning,
                "the sheet has so many series of numbers that the later ones were not looked at; "
                "a sample among them needs a file of its own");
  }
}

}  // namespace gibbsflow::sizes
