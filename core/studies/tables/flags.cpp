#include "core/studies/tables/flags.hpp"

#include <algorithm>
#include <map>
#include <optional>

#include "core/base/text/folding.hpp"
#include "core/base/text/written_number.hpp"
#include "core/import/cell_words.hpp"

namespace gibbsflow::flags {
namespace {

// Headings under which "yes" is good, under which it is bad, and which do not say.
constexpr std::string_view approving = "valid validity validated ok good use used include included approved";
constexpr std::string_view rejecting =
    "bad exclude excluded ignore reject rejected outlier questionable suspect substituted invalid";
constexpr std::string_view neutral =
    "quality qual status state flag flags q qc qualitat gute qualite calidad qualidade";
constexpr std::string_view besides = "data opc code is value sample point of in fit";

constexpr double firstGoodOpcCode = 192;

std::optional<bool> yesOrNo(std::string_view text) {
  const std::string word = foldText(text);
  if (isAmongWords(word, "yes y true 1 x ja oui si")) return true;
  return isAmongWords(word, "no n false 0 nein non") ? std::optional(false) : std::nullopt;
}

std::optional<double> codeIn(std::string_view text) {
  const std::optional<double> code = takeWrittenNumber(text, DecimalMark::point);
  return text.empty() ? code : std::nullopt;
}

Quality qualityOfWords(std::string_view text) {
  constexpr std::size_t longestFlag = 4;  // words; more are a remark, such as why a sweep's case failed
  const std::string word = foldText(text);
  if (isGap(text) || saysOnly(text, "no none", "error errors fault faults alarm flag")) {
    return word == "no" ? Quality::unknown : Quality::good;
  }
  if (splitWords(text).size() > longestFlag) return Quality::unknown;
  if (word.starts_with("good") || word == "g") return Quality::good;
  if (word == "b") return Quality::bad;
  if (isStatusWord(text) || word.starts_with("bad") || word.starts_with("uncertain") || saysAny(text, rejecting) ||
      saysAny(text, "discard discarded void poor doubtful nok schlecht ungultig mauvais malo ruim")) {
    return Quality::bad;
  }
  return saysAny(text, "ok okay valid solved normal pass passed accepted approved verified final running online gut")
             ? Quality::good
             : Quality::unknown;
}

}  // namespace

bool isHeading(std::string_view heading) {
  const std::string all = std::string(approving) + ' ' + std::string(rejecting) + ' ' + std::string(neutral);
  return saysOnly(heading, all, besides);
}

bool areFlags(const std::vector<std::string>& cells) {
  const auto plain = [](const std::string& cell) { return isAmongWords(foldText(cell), "good bad"); };
  return std::ranges::any_of(cells, plain) && std::ranges::count(cells, Quality::unknown, qualityOfWords) == 0;
}

std::vector<Quality> qualitiesOf(std::string_view heading, const std::vector<std::string>& cells) {
  const bool yesIsGood = saysAny(heading, approving);
  const bool asksYesOrNo = yesIsGood || saysAny(heading, rejecting);
  const bool opc = std::ranges::count(cells, firstGoodOpcCode, codeIn) > 0;
  std::vector<Quality> qualities;
  std::map<std::string, std::size_t> counts;
  for (const std::string& cell : cells) {
    Quality quality = qualityOfWords(cell);
    if (const auto yes = yesOrNo(cell); yes && asksYesOrNo) quality = *yes == yesIsGood ? Quality::good : Quality::bad;
    if (const auto code = codeIn(cell); code && opc) quality = *code >= firstGoodOpcCode ? Quality::good : Quality::bad;
    qualities.push_back(quality);
    ++counts[quality == Quality::good ? "" : foldText(cell)];
  }
  const auto usual = std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; });
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (qualities[i] == Quality::unknown && foldText(cells[i]) == usual->first) qualities[i] = Quality::good;
  }
  return qualities;
}

}  // namespace gibbsflow::flags
