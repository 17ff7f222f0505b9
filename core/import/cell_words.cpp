#include "core/import/cell_words.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/text/folding.hpp"
#include "core/base/text/written_number.hpp"
#include "core/import/sizes/vocabulary.hpp"
#include "core/model/parameters/quantity.hpp"

namespace gibbsflow {
namespace {

constexpr std::size_t longestPhrase = 120;  // bytes

}  // namespace

bool isAmongWords(std::string_view word, std::string_view words) {
  if (word.empty() || word.find(' ') != std::string_view::npos) return false;
  for (std::size_t at = words.find(word); at != std::string_view::npos; at = words.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' ')) return true;
  }
  return false;
}

std::vector<std::string> splitWords(std::string_view text) {
  std::vector<std::string> words(1);
  for (const char c : foldText(text.substr(0, longestPhrase))) {
    if (sizes::isLetter(c)) {
      words.back() += c;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

bool saysAny(std::string_view text, std::string_view words) {
  return std::ranges::any_of(splitWords(text), [&](const std::string& word) { return isAmongWords(word, words); });
}

bool saysOnly(std::string_view text, std::string_view words, std::string_view others) {
  const auto known = [&](const std::string& word) { return isAmongWords(word, words) || isAmongWords(word, others); };
  return saysAny(text, words) && std::ranges::all_of(splitWords(text), known);
}

bool isGap(std::string_view text) {
  constexpr std::size_t longest = 12;
  if (text.size() > longest) return false;
  const std::string folded = foldText(text);
  return folded.find_first_not_of("-./ ") == std::string::npos ||
         isAmongWords(folded, "na n/a n.a. n.a #n/a #nv nan -nan <na> null (null) undefined");
}

bool isStatusWord(std::string_view text) {
  if (text.empty() || isAsciiDigit(text[0]) || text[0] == '=') return false;
  if (text.find_first_not_of("?*#") == std::string_view::npos) return true;
  if (text[0] == '#') return text.ends_with('!') || text.ends_with('?') || saysAny(text, "calculated n nv");
  return saysAny(text,
                 "bad timeout timed fail failed failure fault error err invalid shutdown shut offline off down stopped "
                 "standby maintenance questionable uncertain suspect stale missing lost pending unavailable unknown "
                 "range overrange underrange overflow underflow serv service configure created disconnected "
                 "calibration calibrating nodata no not none nd nm ns nr tbd inf infinity") ||
         isAmongWords(foldText(text), "n.d. n.d n/d n.m. n/m n/s n/r");
}

bool isPlaceholder(double number) {
  constexpr double beyondMeasure = 1e20;  // the largest numbers of a historian's types, and 1e30
  constexpr double placeholders[] = {99.99, 999,    999.25,  999.9, 999.99, 9999,  9999.9,     9999.99,
                                     99999, 999999, 9999999, 32767, 32768,  65535, 2147483647, 2147483648};
  return std::abs(number) >= beyondMeasure || number == -99 || number == -99.9 ||
         std::ranges::count(placeholders, std::abs(number)) > 0;
}

bool isUnitOfMeasure(std::string_view text) {
  if (text.empty() || isAsciiDigit(text[0])) return false;
  const std::string quantity = "1 " + std::string(text);
  return std::ranges::any_of(dim::all(), [&](const Dimension* each) { return hasUnitOf(quantity, *each); });
}

std::optional<Statistic> namesStatistic(std::string_view label) {
  using enum Statistic;
  constexpr std::pair<Statistic, std::string_view> names[] = {
      {deviation,
       "sd std stdev stddev stdevp stdv dev deviation sigma σ stabw stdabw standardabweichung ecart desviacion desvio "
       "отклонение 标准差 標準偏差"},
      {other,
       "variance var cv cov rsd sem stderr error range spread percentile quartile iqr skew skewness kurtosis target "
       "targets setpoint spec specification limit limits usl lsl ucl lcl budget varianz sollwert zero span"},
      {least, "min minimum lowest minimo мин 最小 最小值 最小値"},
      {most, "max maximum highest maximo макс 最大 最大值 最大値"},
      {median, "median mediana mediane медиана 中位数"},
      {mean, "mean means average averages avg ave mittel mittelwert moyenne media promedio среднее 平均 平均值 平均値"},
      {count, "count anzahl"},
      {sum, "total totals subtotal sum summe gesamt somme suma soma итого всего сумма 合计 总计 合計"}};
  constexpr std::string_view others =
      "of all the for to s p st nd rd th n standard rel relative coefficient variation type estandar padrao grand "
      "overall weighted arithmetic upper lower control value values daily weekly monthly yearly annual day week month "
      "year period shift date mtd ytd sample samples surveys rows january february march april may june july august "
      "september october november december jan feb mar apr jun jul aug sep oct nov dec";
  const std::vector<std::string> words = splitWords(label);
  const auto known = [&](const std::string& word) {
    return isAmongWords(word, others) ||
           std::ranges::any_of(names, [&](const auto& name) { return isAmongWords(word, name.second); });
  };
  if (!std::ranges::all_of(words, known)) return std::nullopt;
  for (const auto& name : names) {
    if (std::ranges::any_of(words, [&](const std::string& word) { return isAmongWords(word, name.second); }))
      return name.first;
  }
  return std::nullopt;
}

}  // namespace gibbsflow
