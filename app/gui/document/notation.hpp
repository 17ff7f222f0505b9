#pragma once

#include <QString>

#include "core/model/parameters/display_units.hpp"
#include "core/model/parameters/field.hpp"

// How quantities stand in boxes. A bare number that is typed is in the unit that its box shows.
namespace gibbsflow::gui {

/// What a box shows for a written number: no unit if it is the default one, which the box shows by itself.
QString editableText(const Value& written, const Dimension& dimension);
/// What to write for a typed quantity or formula, in the manner of what was there. Throws InputError with the rule.
Value typedValue(const QString& typed, const Field& field);

/// The unit of one box.
class Notation {
 public:
  /// The display unit if the user has chosen one, or else the unit in which the value is written.
  Notation(const Value& written, const Dimension& dimension, const DisplayUnits& units);
  /// For a box that shows every value in the display unit, however it is written.
  Notation(const Dimension& dimension, const DisplayUnits& units) : Notation({}, dimension, units) {}

  const QString& symbol() const { return symbol_; }
  QString text(const Value& written) const;
  /// Of a number in the default unit.
  QString text(double value, int digits = 7) const;
  /// A bare number gets the box's unit; anything else stays as it is typed.
  QString spelledOut(const QString& typed) const;

 private:
  const Dimension* dimension_;
  ShownUnit shown_;
  QString spelling_;  // empty for the default unit
  QString symbol_;
};

}  // namespace gibbsflow::gui
