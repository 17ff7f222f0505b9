#include "core/import/delimited.hpp"

#include <algorithm>
#include <array>

#include "core/base/text/folding.hpp"
#include "core/import/cell_words.hpp"
#include "core/import/table_filler.hpp"
#include "core/import/times.hpp"

namespace gibbsflow {
namespace {

constexpr std::size_t npos = std::string_view::npos;

struct Field {
  int line = 0;  ///< where its row starts
  std::size_t column = 0;
  std::string_view text;  ///< quotes within are still doubled
  bool quoted = false;
};

using FieldSink = std::function<void(const Field&)>;

/// Takes a field in quotes. A quote that is not closed at the end of a field is ordinary text, such as an inch mark.
std::optional<std::string_view> takeQuoted(std::string_view& text, char delimiter) {
  const std::size_t open = text.find_first_not_of(' ');
  if (open == npos || text[open] != '"') return std::nullopt;
  std::size_t close = text.find('"', open + 1);
  while (close != npos && text.substr(close).starts_with("\"\"")) close = text.find('"', close + 2);
  if (close == npos) return std::nullopt;
  const std::size_t end = delimiter == ' ' ? close + 1 : std::min(text.find_first_not_of(' ', close + 1), text.size());
  if (end < text.size() && text[end] != delimiter && text[end] != '\n') return std::nullopt;
  const std::string_view inside = text.substr(open + 1, close - open - 1);
  text.remove_prefix(end);
  return inside;
}

std::string_view takeUntil(std::string_view& text, std::string_view stops) {
  const std::string_view taken = text.substr(0, text.find_first_of(stops));
  text.remove_prefix(taken.size());
  return taken;
}

void splitAt(char delimiter, std::string_view text, const FieldSink& sink) {
  const std::string stops{delimiter, '\n'};
  Field field{1};
  for (int line = 1; !text.empty(); text.remove_prefix(text.empty() ? 0 : 1)) {
    const std::optional<std::string_view> quoted = takeQuoted(text, delimiter);
    field.quoted = quoted.has_value();
    field.text = quoted ? *quoted : takeUntil(text, stops);
    line += static_cast<int>(std::count(field.text.begin(), field.text.end(), '\n'));
    sink(field);
    ++field.column;
    if (text.starts_with('\n')) field = {++line};
  }
}

bool isNumber(std::string_view word) {
  return takeWrittenNumber(word, DecimalMark::point) && word.empty();
}

/// Whether two words with spaces between them are one cell: "45 µm", "Size (µm)", "< 45", "45 - 63".
bool belongTogether(std::string_view left, std::string_view right, bool lineHasWideGaps) {
  const auto among = [](std::string_view word, std::initializer_list<std::string_view> words) {
    return word.size() < 10 && std::find(words.begin(), words.end(), foldText(word)) != words.end();
  };
  if (right.starts_with('(') || right.starts_with('[') || among(left, {"<", ">", "#", "no.", "-"})) return true;
  if (right == "-" || among(right, {"um", "mm", "nm", "microns", "mesh", "g"})) return true;
  // A single letter after a number is as likely a name as a unit.
  if (isNumber(left)) return right == "%" || (right.size() > 1 && isUnitOfMeasure(right));
  return lineHasWideGaps && !isNumber(right) && !isAsciiDigit(left.back());
}

void splitLineAtSpaces(std::string_view line, Field field, const FieldSink& sink) {
  const bool wideGaps = line.find("  ") != npos;
  std::string_view previous;
  while (!line.empty()) {
    const std::size_t gap = std::min(line.find_first_not_of(" \t"), line.size());
    line.remove_prefix(gap);
    const std::optional<std::string_view> quoted = takeQuoted(line, ' ');
    const std::string_view word = quoted ? *quoted : takeUntil(line, " \t");
    if (gap == 1 && !quoted && !field.quoted && !previous.empty() && belongTogether(previous, word, wideGaps)) {
      field.text = {field.text.data(), word.data() + word.size()};
    } else {
      if (field.text.data() != nullptr) {
        sink(field);
        ++field.column;
      }
      field.text = word;
      field.quoted = quoted.has_value();
    }
    previous = word;
  }
  sink(field);
}

void split(char delimiter, std::string_view text, const FieldSink& sink) {
  if (delimiter != ' ') return splitAt(delimiter, text, sink);
  for (int line = 1; !text.empty(); text.remove_prefix(text.empty() ? 0 : 1)) {
    splitLineAtSpaces(stripSpaces(takeUntil(text, "\n")), {line++}, sink);
  }
}

/// With nothing but units between them. A range counts as one, and the name "Row 1 tank 2" has none in a row.
bool hasNumbersInARow(std::string_view field) {
  int numbers = 0;
  for (; !field.empty() && numbers < 2; field.remove_prefix(field.empty() ? 0 : 1)) {
    const std::string_view word = takeUntil(field, " ");
    if (isNumber(word)) {
      ++numbers;
    } else if (word == "-" || word == "–" || word == "to") {
      --numbers;
    } else if (!word.empty() && !belongTogether("1", word, false)) {
      numbers = 0;
    }
  }
  return numbers > 1;
}

/// Whether a field still holds several: what the wrong delimiter makes of 45,5;12,3. The name A|B.volume does not.
bool isTorn(std::string_view field, char delimiter) {
  if (field.find_first_of("\t;") != npos) return true;
  if (const std::size_t bar = field.find('|'); bar != npos) {
    return isNumber(stripSpaces(field.substr(0, bar))) || isNumber(stripSpaces(field.substr(field.rfind('|') + 1)));
  }
  return delimiter == ',' && hasNumbersInARow(field) && !timestampIn(field) &&
         !timestampIn(field, DateOrder::monthFirst) && !durationIn(field, DecimalMark::point);
}

/// What a delimiter makes of a text, in the rows that it splits.
struct Cut {
  char delimiter;
  int whole = 0;  ///< fields with digits
  int torn = 0;
  int words = 0;     ///< fields without digits, which only break a tie
  bool even = true;  ///< every row, from the first, has the same number of fields, and more than one

  /// A torn field has cost two whole ones. Spaces also stand within cells, so they must fit far better.
  std::pair<double, int> merit() const {
    constexpr double handicapOfSpaces = 4;
    return {(whole - 2.0 * torn) / (delimiter == ' ' ? handicapOfSpaces : 1), delimiter == ' ' ? 0 : words};
  }
};

Cut cutAt(char delimiter, std::string_view text) {
  Cut cut{delimiter};
  std::vector<Field> row;
  std::size_t width = 0;
  const auto endRow = [&] {
    if (row.empty() || (row.size() == 1 && stripSpaces(row[0].text).empty())) return;
    if (width == 0) width = row.size();
    cut.even = cut.even && row.size() == width && width > 1;
    for (std::size_t i = 0; i < row.size() && row.size() > 1; ++i) {
      const std::string_view inner = stripSpaces(row[i].text);
      if (std::none_of(inner.begin(), inner.end(), isAsciiDigit)) {
        cut.words += inner.empty() ? 0 : 1;
      } else {
        ++(!row[i].quoted && isTorn(inner, delimiter) ? cut.torn : cut.whole);
      }
    }
  };
  split(delimiter, text, [&](const Field& field) {
    if (field.column == 0) {
      endRow();
      row.clear();
    }
    row.push_back(field);
  });
  endRow();
  return cut;
}

char findDelimiter(std::string_view text) {
  constexpr std::size_t sample = 1 << 18;  // bytes, and on to the end of that line
  const std::string_view start = text.substr(0, text.find('\n', sample));
  std::vector<Cut> cuts;
  for (const char delimiter : {'\t', ';', '|', ',', ' '}) cuts.push_back(cutAt(delimiter, start));
  // Bars may stand in names, where they do not split every row alike.
  const Cut& commas = *std::ranges::find(cuts, ',', &Cut::delimiter);
  const Cut& best = *std::ranges::max_element(cuts, {}, &Cut::merit);
  const bool barsInNames = best.delimiter == '|' && !best.even && commas.even;
  return barsInNames || best.merit() <= std::pair(0.0, 0) ? ',' : best.delimiter;
}

std::string cellText(const Field& field) {
  const std::string_view inner = stripSpaces(field.text);
  std::string text;
  for (std::size_t i = 0; i < inner.size(); ++i) {
    text += inner[i];
    if (field.quoted && inner[i] == '"') ++i;
  }
  return text;
}

}  // namespace

Table parseDelimited(std::string_view text, const std::string& name) {
  Table table{name};
  // Excel's way to state the delimiter.
  if (text.size() > 5 && text.starts_with("sep=") && text[5] == '\n' &&
      std::string_view("\t;|,").find(text[4]) != npos) {
    table.delimiter = text[4];
    text.remove_prefix(5);
  } else {
    table.delimiter = findDelimiter(text);
  }
  TableFiller filler;
  split(table.delimiter, text, [&](const Field& field) {
    if (!field.text.empty()) filler.put(table, field.line, field.column, {cellText(field)});
  });
  return table;
}

}  // namespace gibbsflow
