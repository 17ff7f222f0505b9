#include "app/gui/text.hpp"

#include <QRegularExpression>
#include <algorithm>
#include <cmath>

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
  return shortNumber(value) + (value && !dimension.symbol.empty() ? ' ' + qt(dimension.symbol) : "");
}

QString labelOf(std::string_view key) {
  static const QRegularExpression symbol(R"(^([a-z]|[a-z]\d+(\.\d+)?)$)");
  static const QRegularExpression initials("^([a-z]_[a-z]|ssa|toc|ua|psd)$");
  QString label = qt(key);
  if (label.contains(symbol) || label.isEmpty()) return label;
  if (label == "nacl" || label == "na2so4") return label == "nacl" ? "NaCl" : "Na₂SO₄";
  if (label.contains(initials)) return label.toUpper().replace('_', '/');
  if (label.startsWith("passing_")) return "Passing " + label.section('_', 1) + " µm";
  label.replace('_', ' ').replace('.', ' ');
  return sentence(label);
}

QString sentence(const QString& text) {
  return text.left(1).toUpper() + text.mid(1);
}

QString withUnit(const QString& title, const Dimension& dimension) {
  return dimension.symbol.empty() ? title : title + " (" + qt(dimension.symbol) + ')';
}

QString lineOf(const Message& message) {
  return qt(message.tag.empty() ? message.text : message.tag + ": " + message.text);
}

QString textOf(const Project& project, std::string_view key) {
  const Value* text = project.root().find(key);
  return text != nullptr ? qt(text->text()) : "";
}

QString plainTip(const QString& text) {
  return text.isEmpty() ? text : "<qt>" + text.toHtmlEscaped().replace('\n', "<br>") + "</qt>";
}

}  // namespace gibbsflow::gui
