#include "core/import/sizes/description.hpp"

#include <algorithm>
#include <span>
#include <vector>

#include "core/base/text/folding.hpp"
#include "core/base/text/written_number.hpp"
#include "core/import/cell_words.hpp"
#include "core/import/sizes/vocabulary.hpp"

namespace gibbsflow::sizes {
namespace {

/// A word, a number or a per cent sign.
struct Token {
  std::string_view text;
  bool bracketed = false;
  bool known = false;
};

bool isInToken(char c) {
  return isLetter(c) || isAsciiDigit(c);
}

/// `rest` starts with the token. "10%" and "Tank G" are parts of names, and "1-Q3" is a symbol.
bool isKnownToken(std::string_view token, std::string_view rest, bool capitalG) {
  if (token == "%" || rest.starts_with("1-q3")) return true;
  if (token == "g") return !capitalG;
  return std::ranges::any_of(token, isAsciiDigit) ? symbolBasis(rest).has_value() : isVocabulary(token);
}

std::vector<Token> tokensOf(std::string_view text, bool capitalG) {
  std::vector<Token> tokens;
  bool bracketed = false;
  while (!text.empty()) {
    std::size_t length = std::ranges::find_if_not(text, isInToken) - text.begin();
    if (text.substr(length).starts_with('%') && (length == 0 || isAsciiDigit(text[0]))) ++length;
    if (length > 0) {
      const std::string_view token = text.substr(0, length);
      tokens.push_back({token, bracketed, isKnownToken(token, text, capitalG && !bracketed)});
    }
    bracketed = text[0] == '(' || text[0] == '[' || (bracketed && text[0] != ')' && text[0] != ']');
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return tokens;
}

/// Whether known words that follow each other are more than a part of a name.
bool isPhrase(std::span<const Token> words, bool endsHeading) {
  const auto marks = [](const Token& token) { return token.text == "%" || token.bracketed; };
  if (std::ranges::any_of(words, marks)) return true;
  const auto isNeverName = [](const Token& token) { return isAmongWords(token.text, "passing cumulative"); };
  if (std::ranges::any_of(words, isNeverName)) return true;
  if (endsHeading && isAmongWords(words.back().text, "retained finer coarser")) return true;
  if (words.size() < 2) return false;
  const auto byBasis = [](const Token& a, const Token& b) { return a.text == "by" && wordsOf(b.text).basis; };
  const auto namesValues = [](const Token& token) { return wordsOf(token.text).namesValues(); };
  return std::ranges::adjacent_find(words, byBasis) != words.end() || std::ranges::count_if(words, namesValues) >= 2;
}

}  // namespace

Description descriptionIn(std::string_view heading, bool isName) {
  Description description{foldText(heading)};
  const std::vector<Token> tokens = tokensOf(description.text, isAmongWords("G", heading));
  const bool allKnown = !isName && std::ranges::all_of(tokens, &Token::known);
  for (auto first = tokens.begin(); first != tokens.end();) {
    const auto end = std::find_if(first, tokens.end(), [&](const Token& token) { return token.known != first->known; });
    const bool phrase = first->known && isPhrase({first, end}, end == tokens.end());
    description.explicitly = description.explicitly || phrase;
    for (; first != end; ++first) {
      if (allKnown || phrase) continue;
      description.name.append(first->text).append(" ");
      std::fill_n(description.text.begin() + (first->text.data() - description.text.data()), first->text.size(), ' ');
    }
  }
  // "Sieve + soil" is a gross mass, and "Seed + fines" a name.
  if (!description.name.empty() && description.text.find('+') != std::string::npos && !wordsOf(heading).sieve) {
    std::erase(description.text, '+');
  }
  return description;
}

bool isSampleKey(std::string_view text) {
  return !text.empty() && std::ranges::none_of(text, isAsciiDigit) &&
         saysOnly(text,
                  "sample samples samplename sampleid name id label stream station location probe proben probenname "
                  "bezeichnung echantillon nom muestra amostra nome campione monster проба образец 样品 样品名称 試料 "
                  "試料名 サンプル名",
                  "no nr number code point description identification of de del la l");
}

}  // namespace gibbsflow::sizes
