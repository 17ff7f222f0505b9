#pragma once

#include <QFont>
#include <QHash>
#include <QStringList>

#include "app/gui/canvas/geometry/diagram.hpp"
#include "core/model/parameters/display_units.hpp"

namespace gibbsflow::gui::pfd {

/// What a label says.
struct Caption {
  struct Result {
    std::string tag;
    QString prefix;  ///< what it is; empty for a temperature
    ShownUnit unit;

    static Result of(std::string_view owner, std::string_view key, const ShownUnit& unit);
    /// `value` is in the default unit.
    QString text(double value) const;
  };

  QString title;
  std::vector<Result> results;
  QStringList lines;  ///< the results that have values at present
};

/// The drawing's fonts, and the room that text takes in them.
class Lettering {
 public:
  enum class Style { unit, stream, exit, open, result, note };
  static constexpr double lineHeight = 15;
  static constexpr double wordGap = 10;  ///< between the parts of a label on one line
  static constexpr double noteLineHeight = 17;
  static constexpr double notePadding = 6;

  explicit Lettering(const QFont& base);

  const QFont& font(Style style) const { return fonts_.at(static_cast<std::size_t>(style)); }
  double width(const QString& text, Style style) const;
  /// With room for any value, so that nothing moves when the results change.
  LabelSizes sizesOf(const Caption& caption, Style title) const;
  /// A note's text, broken into lines that fit the widest note.
  QStringList wrap(const QString& text) const;
  QSizeF noteSize(const QStringList& lines) const;

 private:
  std::vector<QFont> fonts_;
  mutable QHash<std::pair<QString, int>, double> widths_;
};

}  // namespace gibbsflow::gui::pfd
