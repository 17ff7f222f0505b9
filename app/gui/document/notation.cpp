#include "app/gui/document/notation.hpp"

#include <QRegularExpression>
#include <cmath>

#include "app/gui/text.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/model/project/json.hpp"
#include "core/studies/settings.hpp"

namespace gibbsflow::gui {
namespace {

/// "2500" and "0.005", but "5e8" and "1e-9".
QString plainNumber(double number) {
  static const QRegularExpression padding(R"(\.?0*e\+?(-?)0*(\d))");
  const bool ordinary = number == 0 || (std::abs(number) >= 1e-4 && std::abs(number) < 1e6);
  return ordinary ? QString::number(number, 'g', 12) : QString::number(number, 'e', 11).replace(padding, R"(e\1\2)");
}

/// "2.5 ML" gives "2.5" and "ML".
std::pair<QString, QString> splitQuantity(const QString& text) {
  static const QRegularExpression form(R"(^([-+]?[\d.,]+(?:[eE][-+]?\d+)?)\s*(.*)$)");
  const QRegularExpressionMatch match = form.match(text.trimmed());
  return {match.captured(1), match.captured(2)};
}

std::optional<double> quantityIn(const Value& written, const Dimension& dimension) {
  if (written.isNumber()) return written.number();
  try {
    return parseQuantity(written.text(), dimension);
  } catch (const QuantityError&) {
    return std::nullopt;  // a formula, a word, or a fault that checking reports
  }
}

/// Empty for a bare number, and for whatever is no quantity of this dimension.
QString unitOf(const Value& written, const Dimension& dimension) {
  return written.isText() && hasUnitOf(written.text(), dimension) ? splitQuantity(qt(written.text())).second
                                                                  : QString();
}

bool inDefaultUnit(const Value& written, const Dimension& dimension) {
  const std::string unit = unitOf(written, dimension).toStdString();
  return !unit.empty() && quantityIn("1 " + unit, dimension) == 1;
}

}  // namespace

QString editableText(const Value& written, const Dimension& dimension) {
  if (written.isNull()) return {};
  if (written.isNumber()) return plainNumber(written.number());
  if (inDefaultUnit(written, dimension)) return splitQuantity(qt(written.text())).first;
  return qt(written.isText() ? written.text() : inlineJson(written));
}

Value typedValue(const QString& typed, const Field& field) {
  const std::string text = typed.trimmed().toStdString();
  if (text.starts_with('=')) return text;
  double number = 0;
  try {
    number = parseQuantity(text, *field.dimension);
  } catch (const QuantityError& error) {
    throw InputError(field.path, error.what());
  }
  if (!field.range.contains(number)) {
    const bool meantPercent = field.dimension == &dim::fraction && number > 1 && !text.ends_with('%');
    throw InputError(field.path, text + " is out of range: it must be " + field.range.describe(*field.dimension) +
                                     (meantPercent ? "; for per cent, type " + text + " %" : ""));
  }
  if (hasUnitOf(text, *field.dimension)) return text;
  // Where a parameter takes two kinds of quantity, only the unit says which is meant.
  const bool hadUnit = field.written.isText() && hasUnitOf(field.written.text(), *field.dimension);
  if (!hadUnit || field.dimension->unit.empty()) return number;
  return editableText(number, dim::none).toStdString() + " " + std::string(field.dimension->unit);
}

Notation::Notation(const Value& written, const Dimension& dimension, const DisplayUnits& units)
    : dimension_(&dimension), shown_(units.of(dimension)), symbol_(qt(shown_.symbol)) {
  if (!shown_.isDefault()) {
    spelling_ = qt(shown_.spelling);
  } else if (!inDefaultUnit(written, dimension) && !unitOf(written, dimension).isEmpty()) {
    symbol_ = spelling_ = unitOf(written, dimension);
  }
}

QString Notation::text(const Value& written) const {
  const std::optional<double> value = shown_.isDefault() ? std::nullopt : quantityIn(written, *dimension_);
  if (!value) return editableText(written, *dimension_);
  return unitOf(written, *dimension_) == spelling_ ? splitQuantity(qt(written.text())).first : text(*value);
}

QString Notation::text(double value, int digits) const {
  return plainNumber(roundToDigits(shown_.fromDefault(value), digits));
}

QString Notation::spelledOut(const QString& typed) const {
  const auto [number, unit] = splitQuantity(typed);
  return spelling_.isEmpty() || number.isEmpty() || !unit.isEmpty() ? typed : number + ' ' + spelling_;
}

}  // namespace gibbsflow::gui
