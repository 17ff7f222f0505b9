#include "app/gui/wording.hpp"

#include <QHash>
#include <QRegularExpression>
#include <cmath>

#include "app/gui/text.hpp"
#include "core/model/flowsheet/editing.hpp"
#include "core/model/flowsheet/flowsheet.hpp"
#include "core/model/flowsheet/liquor_law_choice.hpp"
#include "core/model/flowsheet/tag_labels.hpp"
#include "core/model/parameters/labels.hpp"
#include "units/registry.hpp"

namespace gibbsflow::gui {
namespace {

using Glossary = QHash<QString, QString>;

/// Every declared key, with its name as that stands inside a phrase.
Glossary makeGlossary() {
  Glossary glossary;
  const auto add = [&](std::string_view key, std::string name) {
    glossary.insert(qt(key), qt(inPhrase(std::move(name))));
  };
  const auto addFields = [&](std::span<const Field> fields) {
    for (const Field& field : fields) {
      const std::string key = field.path.substr(field.path.rfind('.') + 1);
      if (qt(key).toInt() == 0) add(key, humanName(field));  // or 2.1 would pass for a path
      for (const Choice& choice : field.choices) add(choice.name, humanName(choice));
    }
  };
  for (const std::string& key : usualStreamKeys()) add(key, humanName(StreamQuery::parse(key).value()));
  for (const UnitType& type : standardUnits()) {
    add(type.name, humanName(type.name));
    for (const Result& result : type.results) add(result.key, humanName(result.key));
    addFields(surveyUnit(type));
  }
  const auto empty = Flowsheet::check({}, standardUnits());
  for (const std::string& settings : empty->project().names()) {
    add(settings, humanName(settings));
    addFields(empty->fields(settings));
  }
  addFields(surveyLiquorLaws());
  return glossary;
}

QString humanKeys(const QString& path) {
  static const Glossary glossary = makeGlossary();
  QStringList keys = path.split('.');
  if (!glossary.contains(keys.back())) return path;
  for (QString& key : keys) key = glossary.value(key, key);
  return keys.join(' ');
}

}  // namespace

QString humanText(std::string_view text) {
  // A quotation, an assignment or a formula; or else, captured, a word with an underscore or a dot in it.
  static const QRegularExpression part(R"re("[^"]*"|\S*=\S+|(\w+(?:[._]\w+)+))re",
                                       QRegularExpression::UseUnicodePropertiesOption);
  const QString written = qt(text);
  QString shown;
  qsizetype copied = 0;
  for (const QRegularExpressionMatch& match : part.globalMatch(written)) {
    if (match.capturedLength(1) == 0) continue;
    shown += written.mid(copied, match.capturedStart() - copied) + humanKeys(match.captured());
    copied = match.capturedEnd();
  }
  return shown + written.mid(copied);
}

QString rangeText(const Field& field, const DisplayUnits& units) {
  const ShownUnit unit = units.of(*field.dimension);
  if (unit.isDefault()) return qt(field.range.describe(*field.dimension));
  Range range = field.range;
  for (double* end : {&range.low, &range.high}) {
    if (std::isfinite(*end)) *end = shortNumber(unit.fromDefault(*end), 5).toDouble();
  }
  return qt(range.describe({field.dimension->name, unit.spelling, unit.symbol, {}}));
}

}  // namespace gibbsflow::gui
