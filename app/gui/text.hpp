#pragma once

#include <QString>
#include <optional>
#include <string_view>

#include "core/model/parameters/display_units.hpp"
#include "core/model/project/project.hpp"

namespace gibbsflow::gui {

/// The engine's text is UTF-8. QString::toStdString goes the other way.
inline QString qt(std::string_view text) {
  return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

/// For reading: "1234", "0.01230", "1.234e12", or a dash where there is no value.
QString shortNumber(std::optional<double> value, int digits = 4);
QString shortQuantity(std::optional<double> value, const Dimension& dimension);
/// `value` is in the default unit.
QString shortQuantity(std::optional<double> value, const ShownUnit& unit);
/// "+1.2" or "−0.30" in this unit; empty if there is no change to speak of.
QString changeText(std::optional<double> before, std::optional<double> now, const ShownUnit& unit);

/// A key as a label: "underflow_solids" gives "Underflow solids", and "a_c" gives "A/C".
QString labelOf(std::string_view key);
/// "Volume (m³)", or the title alone if it has no unit.
QString withUnit(const QString& title, const Dimension& dimension);
QString withUnit(const QString& title, const ShownUnit& unit);

/// With a capital first letter.
QString sentence(const QString& text);
/// "T1 volume: text", without the place in the file.
QString lineOf(const Message& message);
/// The project's "title" or "notes".
QString textOf(const Project& project, std::string_view key);

/// Text for a tool tip, which would otherwise take a name such as "<b>" for markup.
QString plainTip(const QString& text);

}  // namespace gibbsflow::gui
