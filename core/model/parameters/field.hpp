#pragma once

#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/value.hpp"
#include "core/model/parameters/dimension.hpp"

namespace gibbsflow {

struct Range {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  bool lowExcluded = false;
  bool highExcluded = false;
  bool whole = false;

  bool contains(double value) const;
  /// The nearest value that is inside.
  double clamp(double value) const;
  /// "above 0 m³", "from 0 to 1"; empty if any number will do.
  std::string describe(const Dimension& dimension) const;
};

/// The declaration of a numeric parameter: Number("volume", dim::volume, "Slurry volume").above(0).example(2500).
/// Without a default it is required. The texts must be literals, or otherwise outlive the flowsheet.
struct Number {
  Number(std::string_view name, const Dimension& kind, std::string_view meaning)
      : key(name), dimension(&kind), help(meaning) {}

  Number& byDefault(double value) { return fallback = value, *this; }
  /// A sensible value for a new unit to start from.
  Number& example(double value) { return sample = value, *this; }
  Number& atLeast(double value) { return range.low = value, *this; }
  Number& atMost(double value) { return range.high = value, *this; }
  Number& above(double value) { return range.lowExcluded = true, atLeast(value); }
  Number& below(double value) { return range.highExcluded = true, atMost(value); }
  Number& between(double low, double high) { return atLeast(low).atMost(high); }
  Number& whole() { return range.whole = true, *this; }
  /// The name that people read, where the key in words would not do.
  Number& called(std::string_view name) { return label = name, *this; }

  std::string_view key;
  const Dimension* dimension;
  std::string_view help;
  Range range;
  std::optional<double> fallback;
  std::optional<double> sample;
  std::string_view label;
};

struct Choice {
  std::string_view name;
  std::string_view help;
  std::string_view label = {};  ///< for people, where the name in words would not do
};

/// A parameter as declared, and as it stands in one unit. Forms, tags, the schema and the reference are made of these.
struct Field {
  enum class Kind {
    number,
    flag,
    choice,
    text,
    numbers,  ///< a list of numbers
    rows,     ///< a list of lists of numbers
    shares,   ///< fractions under names of the user's choosing, one of which may be "rest"; each follows as a number
    group,    ///< its fields follow it, with its path as their prefix
    groups,   ///< a list of groups; their fields follow as path.1.key, path.2.key
  };
  enum class Origin { unset, own, preset };

  Kind kind = Kind::number;
  std::string path;  ///< the tag without its name: "agglomeration.rate.constant"
  std::string_view help;
  const Dimension* dimension = &dim::none;
  Range range;
  std::vector<Choice> choices;
  bool required = false;
  bool optionalGroup = false;  ///< a group that has no effect until it is written, such as a mechanism
  Value fallback;              ///< the default; null if there is none
  Value example;               ///< what to write when the field is first needed
  std::string condition;       ///< when it applies, in words; set only by surveyParameters

  Origin origin = Origin::unset;
  Value written;           ///< as in the file; for a group, null
  Value value;             ///< what the model uses, in default units; null if nothing
  bool active = true;      ///< false inside a group that is left out or switched off
  std::string_view label;  ///< empty unless declared; see humanName
};

}  // namespace gibbsflow
