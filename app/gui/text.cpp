#include "app/gui/text.hpp"

#include <algorithm>
#include <cmath>

#include "app/gui/wording.hpp"
#include "core/model/flowsheet/tag_labels.hpp"
#include "core/model/parameters/labels.hpp"

namespace gibbsflow::gui {

QString shortNumber(std::optional<double> value, int digits) {
  if (!value || !std::isfinite(*value)) return "–";
  if (*value == 0) return "0";
  const QString scientific = QString::number(*value, 'e', digits - 1);
  const int exponent = scientific.section('e', 1).toInt();
  if (exponent < -3 || exponent > 5) return scientific.section('e', 0, 0) + 'e' + QString::number(exponent);
  return QString::number(*value, 'f', std::max(0, digits - 1 - exponent));
}

QString shortQuantity(std::optional<double> value, const Dimension& dimension) {
  return shortQuantity(value, DisplayUnits().of(dimension));
}

QString shortQuantity(std::optional<double> value, const ShownUnit& unit) {
  if (!value) return shortNumber(value);
  return shortNumber(unit.fromDefault(*value)) + (unit.symbol.empty() ? "" : ' ' + qt(unit.symbol));
}

QString changeText(std::optional<double> before, std::optional<double> now, const ShownUnit& unit) {
  constexpr double noise = 1e-6;
  if (!before || !now || std::abs(*now - *before) <= noise * std::abs(*before)) return {};
  return (*now > *before ? "+" : "−") + shortNumber(std::abs(*now - *before) / unit.scale, 2);
}

QString labelOf(std::string_view key) {
  return qt(humanName(key));
}

QString sentence(const QString& text) {
  return text.left(1).toUpper() + text.mid(1);
}

QString withUnit(const QString& title, const Dimension& dimension) {
  return withUnit(title, DisplayUnits().of(dimension));
}

QString withUnit(const QString& title, const ShownUnit& unit) {
  return unit.symbol.empty() ? title : title + " (" + qt(unit.symbol) + ')';
}

QString lineOf(const Message& message) {
  return (message.tag.empty() ? QString() : qt(humanTag(message.tag)) + ": ") + humanText(message.text);
}

QString textOf(const Project& project, std::string_view key) {
  const Value* text = project.root().find(key);
  return text != nullptr ? qt(text->text()) : "";
}

QString plainTip(const QString& text) {
  return text.isEmpty() ? text : "<qt>" + text.toHtmlEscaped().replace('\n', "<br>") + "</qt>";
}

}  // namespace gibbsflow::gui
