#include "app/gui/widgets/sheet.hpp"

#include <QClipboard>
#include <QGuiApplication>
#include <QLocale>
#include <QRegularExpression>
#include <cmath>

#include "core/base/messages/message.hpp"

namespace gibbsflow::gui {
namespace {

QString textOf(const QVariant& cell, QChar separator, const QLocale& locale) {
  if (cell.typeId() == QMetaType::Double) {
    return std::isfinite(cell.toDouble()) ? locale.toString(cell.toDouble(), 'g', 12) : "";
  }
  QString text = cell.toString();
  if (!text.isEmpty() && QStringLiteral("=+-@").contains(text.front())) text.prepend('\'');
  const bool quoted = text.contains(separator) || text.contains('"') || text.contains('\n');
  return quoted ? '"' + text.replace('"', "\"\"") + '"' : text;
}

QString delimited(const Sheet& sheet, QChar separator, QLocale locale) {
  locale.setNumberOptions(QLocale::OmitGroupSeparator);
  QString text;
  for (const QVariantList& row : sheet) {
    QStringList cells;
    for (const QVariant& cell : row) cells << textOf(cell, separator, locale);
    text += cells.join(separator) + '\n';
  }
  return text;
}

/// A spreadsheet writes numbers as the user's locale does, where 2,182 may be a little over two.
QString withDecimalPoint(const QString& cell) {
  static const QRegularExpression thousands(R"(^[-+]?[1-9]\d{0,2}\.\d{3}$)");
  const QLocale locale;
  if (locale.decimalPoint() == ".") return cell;
  if (locale.groupSeparator() == "." && cell.contains(thousands)) {
    const QString doubt = QObject::tr("\"%1\" could be %2 or %3: copy it without a mark between the thousands");
    throw InputError(
        "",
        doubt.arg(cell, QString(cell).remove('.'), QString(cell).replace('.', locale.decimalPoint())).toStdString());
  }
  bool number = false;
  const double value = locale.toDouble(cell, &number);
  return number && cell.contains(locale.decimalPoint()) ? QString::number(value, 'g', QLocale::FloatingPointShortest)
                                                        : cell;
}

}  // namespace

void copyToClipboard(const Sheet& sheet) {
  QGuiApplication::clipboard()->setText(delimited(sheet, '\t', QLocale()));
}

QList<QStringList> cellsOf(const QString& pasted) {
  QList<QStringList> lines;
  for (const QString& line : QString(pasted).replace("\r\n", "\n").replace('\r', '\n').split('\n')) {
    for (QString& cell : lines.emplace_back(line.split('\t'))) {
      cell = withDecimalPoint(cell.trimmed());
      if (cell.size() > 1 && cell.startsWith('"') && cell.endsWith('"'))
        cell = cell.mid(1, cell.size() - 2).replace("\"\"", "\"");
      if (cell.startsWith('\'')) cell.remove(0, 1);  // as `textOf` guards it
    }
  }
  while (!lines.empty() && lines.back().join("").isEmpty()) lines.removeLast();
  return lines;
}

QString csvOf(const Sheet& sheet) {
  return delimited(sheet, ',', QLocale::c());
}

}  // namespace gibbsflow::gui
