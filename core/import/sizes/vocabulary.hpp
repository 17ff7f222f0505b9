#pragma once

#include <optional>
#include <string_view>

#include "core/import/size_analysis.hpp"

namespace gibbsflow::sizes {

/// What a heading or a label speaks of, in any of the languages known. Words only support what the numbers show.
struct Words {
  std::optional<SizeUnit> unit;
  std::optional<SizeEdge> edge;
  bool lower = false;
  bool upper = false;
  bool middle = false;
  bool size = false;
  bool sieve = false;
  bool numbered = false;  ///< "No." or "#"
  bool pan = false;
  bool total = false;
  bool sample = false;

  bool percent = false;
  bool massUnit = false;
  bool amount = false;  ///< mass, volume, share
  bool passing = false;
  bool retained = false;
  bool cumulative = false;
  bool gross = false;
  bool tare = false;
  bool byMass = false;
  bool byNumber = false;  ///< or by area: not by mass
  bool perSize = false;   ///< a density over size
  bool perLogSize = false;

  bool statistic = false;  ///< d50, mode, span
  bool unrelated = false;  ///< time, depth, temperature

  bool coarser = false;   ///< "oversize": retained, and in no other sense than cumulative
  bool perClass = false;  ///< "frequency", "differential"
  bool loss = false;
  bool byLength = false;
  bool byArea = false;
  bool byIntensity = false;  ///< of scattered light
  std::optional<SizeBasis> basis;

  bool namesValues() const { return percent || massUnit || amount || passing || retained || cumulative; }
};

Words wordsOf(std::string_view original);

/// Whether a folded word means something here, or is one of those that join such words.
bool isVocabulary(std::string_view word);

/// The basis of a symbol of ISO 9276, such as Q3 or q0(x), at the start of a folded text.
std::optional<SizeBasis> symbolBasis(std::string_view text);

/// The unit that a folded word names.
std::optional<SizeUnit> sizeUnitNamed(std::string_view word);

/// The per cent finer that a label such as d50, Dv(90), D(v,0.1), x10,3 or x(Q3=16 %) stands for.
std::optional<double> percentileNamed(std::string_view label);

/// Of folded text, where any byte of another script counts as a letter.
inline bool isLetter(char c) {
  return (c >= 'a' && c <= 'z') || static_cast<unsigned char>(c) >= 0x80;
}

}  // namespace gibbsflow::sizes
