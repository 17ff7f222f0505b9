#include "core/studies/fitting/hold_back.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "core/base/messages/suggest.hpp"
#include "core/base/text/folding.hpp"
#include "core/import/table.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/model/project/json.hpp"

namespace gibbsflow {
namespace {

std::optional<int> wholeNumberIn(std::string_view text) {
  text = stripSpaces(text);
  int number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

class HoldBackReader {
 public:
  HoldBackReader(const StudyReader& in, std::span<const Experiment> experiments, std::string_view noun)
      : in_(in), experiments_(experiments), noun_(noun), held_{std::vector<bool>(experiments.size())} {}

  HoldBack read(const Value& written) {
    for (const Value& item : written.isList() ? std::span(written.items()) : std::span(&written, 1)) {
      item_ = &item;
      take(item.isText() ? item.text() : inlineJson(item));
    }
    item_ = &written;
    if (std::ranges::count(held_.named, false) == 0) refuse(fmt::format("no {} is left to fit", noun_));
    return std::move(held_);
  }

 private:
  [[noreturn]] void refuse(const std::string& rule) const { in_.refuse(*item_, "", "to hold back: " + rule); }

  /// A name goes first, since it may look like any of the others, or hold a comma.
  void take(std::string_view text) {
    text = stripSpaces(text);
    if (takeName(text)) return;
    if (const std::size_t comma = text.find(','); comma != std::string_view::npos) {
      take(text.substr(0, comma));
      return take(text.substr(comma + 1));
    }
    if (takeNumbers(foldText(text)) || takeShare(text)) return;
    std::vector<std::string> names;
    for (const Experiment& each : experiments_) names.push_back(each.name);
    refuse(fmt::format("\"{}\" is no {}'s name or number, and no share such as 25 %{}", text, noun_,
                       suggestOrList(text, names)));
  }

  bool takeName(std::string_view name) {
    bool found = false;
    for (std::size_t i = 0; i < experiments_.size() && !name.empty(); ++i) {
      if (experiments_[i].name == name || experiments_[i].file == name) found = held_.named[i] = true;
    }
    return found;
  }

  /// "7", "5-8" or "rows 5-8". Where surveys are named by numbers, these are those unless it says "row".
  bool takeNumbers(std::string_view text) {
    const bool saysRow = text.starts_with("row");
    if (saysRow) text.remove_prefix(text.starts_with("rows") ? 4 : 3);
    const std::size_t dash = text.find('-');
    const std::optional<int> first = wholeNumberIn(text.substr(0, dash));
    const std::optional<int> last = dash == std::string_view::npos ? first : wholeNumberIn(text.substr(dash + 1));
    if (!first || !last) return false;
    const auto isNumbered = [](const Experiment& each) { return wholeNumberIn(each.name).has_value(); };
    const bool byName = !saysRow && std::ranges::all_of(experiments_, isNumbered);
    std::vector<int> numbers;
    for (const Experiment& each : experiments_) numbers.push_back(byName ? *wholeNumberIn(each.name) : each.number);
    for (const int end : {*first, *last}) {
      if (std::ranges::count(numbers, end) > 0) continue;
      const bool areRows = noun_ == "survey" && !byName;
      refuse(fmt::format("there is no {} {}{}: they go from {} to {}{}", noun_, areRows ? "in row " : "", end,
                         std::ranges::min(numbers), std::ranges::max(numbers),
                         areRows ? ", counted as in the file, with its header" : ""));
    }
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      if (numbers[i] >= std::min(*first, *last) && numbers[i] <= std::max(*first, *last)) held_.named[i] = true;
    }
    return true;
  }

  bool takeShare(std::string_view text) {
    double share = 0;
    try {
      share = parseQuantity(text, dim::fraction);
    } catch (const QuantityError&) {
      return false;
    }
    if (!(share > 0 && share < 1)) refuse(fmt::format("the share {} must be above 0 and under 100 %", text));
    if (held_.share > 0) refuse(fmt::format("{} is a second share, and there can be only one", text));
    held_.share = share;
    return true;
  }

  const StudyReader& in_;
  std::span<const Experiment> experiments_;
  std::string_view noun_;
  HoldBack held_;
  const Value* item_ = nullptr;
};

}  // namespace

std::size_t HoldBack::shareOf(std::size_t count) const {
  if (share == 0 || count < 2) return 0;
  return std::clamp<std::size_t>(static_cast<std::size_t>(std::lround(share * static_cast<double>(count))), 1,
                                 count - 1);
}

HoldBack readHoldBack(const StudyReader& in, std::span<const Experiment> experiments, std::string_view noun) {
  const Value* written = in.root().find("hold_back");
  return HoldBackReader(in, experiments, noun).read(written != nullptr ? *written : Value::list());
}

std::string namedInWords(const std::vector<bool>& named, std::span<const Experiment> experiments,
                         std::string_view noun) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < named.size(); ++i) {
    if (named[i]) names.push_back(experiments[i].name);
  }
  return names.empty() ? "" : fmt::format("the {}{} {}", noun, names.size() == 1 ? "" : "s", quotedList(names));
}

}  // namespace gibbsflow
