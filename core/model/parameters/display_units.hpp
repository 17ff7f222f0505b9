#pragma once

#include <string>
#include <vector>

#include "core/model/parameters/dimension.hpp"

namespace gibbsflow {

class Project;

/// A unit in which people read and type a kind of quantity.
struct ShownUnit {
  std::string spelling;  ///< as a project writes it: "degF"
  std::string symbol;    ///< "°F"
  double scale = 1;
  double offset = 0;

  double fromDefault(double value) const { return (value - offset) / scale; }
  double toDefault(double shown) const { return shown * scale + offset; }
  bool isDefault() const { return scale == 1 && offset == 0; }
  bool operator==(const ShownUnit&) const = default;
};

/// The project's key "display_units": a "set", metric or us, and a unit for any kind of quantity that differs from it.
/// They change what is shown, and never what a number in the project means.
class DisplayUnits {
 public:
  /// A kind of quantity whose unit can be chosen.
  struct Kind {
    std::string_view key;
    const Dimension* dimension;
    std::vector<std::string_view> choices;  ///< the default one first
    std::string_view us;
  };
  static const std::vector<Kind>& kinds();
  /// The unit of this dimension with that spelling, or else the default one.
  static ShownUnit spelt(std::string_view spelling, const Dimension& dimension);

  DisplayUnits() = default;
  /// Passes over what it does not understand; `check` reports that.
  explicit DisplayUnits(const Project& project);
  /// Throws InputError.
  static void check(const Project& project);

  ShownUnit of(const Dimension& dimension) const;
  /// For a difference between two values, which has no offset.
  ShownUnit ofDifference(const Dimension& dimension) const;
  /// For a column that knows only its default unit's symbol.
  ShownUnit ofSymbol(std::string_view symbol) const;
  bool operator==(const DisplayUnits&) const = default;

 private:
  std::vector<std::pair<const Dimension*, ShownUnit>> chosen_;
};

}  // namespace gibbsflow
