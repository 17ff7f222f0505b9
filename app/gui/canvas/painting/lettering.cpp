#include "app/gui/canvas/painting/lettering.hpp"

#include <QFontMetricsF>
#include <QRegularExpression>
#include <QTextLayout>
#include <algorithm>
#include <cmath>

#include "app/gui/text.hpp"
#include "core/model/parameters/labels.hpp"

namespace gibbsflow::gui::pfd {
namespace {

QFont styled(QFont font, int size, QFont::Weight weight, bool italic = false) {
  font.setPixelSize(size);
  font.setWeight(weight);
  font.setItalic(italic);
  font.setHintingPreference(QFont::PreferNoHinting);  // so that text keeps its width at every zoom
  return font;
}

QString prefixOf(std::string_view key) {
  if (key == "temperature") return {};
  if (key == "mass" || key == "volume") return "total";
  if (key == "solids_concentration") return "solids";
  if (key.starts_with("passing_")) return "−" + qt(key).section('_', 1) + " µm";
  return qt(humanPath(key));
}

/// Three digits, and never more than six characters where it can be helped.
QString brief(double value) {
  const double size = std::abs(value);
  return shortNumber(value, size >= 999'999.5 || size < 0.01 ? 2 : 3);
}

}  // namespace

Caption::Result Caption::Result::of(std::string_view owner, std::string_view key, const ShownUnit& unit) {
  return {std::string(owner) + '.' + std::string(key), prefixOf(key), unit};
}

QString Caption::Result::text(double value) const {
  return (prefix + ' ' + brief(unit.fromDefault(value)) + ' ' + qt(unit.symbol)).trimmed();
}

Lettering::Lettering(const QFont& base)
    : fonts_{styled(base, 13, QFont::DemiBold),     styled(base, 12, QFont::Normal), styled(base, 12, QFont::DemiBold),
             styled(base, 12, QFont::Normal, true), styled(base, 12, QFont::Normal), styled(base, 13, QFont::Normal)} {}

double Lettering::width(const QString& text, Style style) const {
  constexpr qsizetype mostKept = 50'000;
  if (widths_.size() > mostKept) widths_.clear();
  double& known = widths_[{text, static_cast<int>(style)}];
  if (known == 0) known = QFontMetricsF(font(style)).horizontalAdvance(text);
  return known;
}

LabelSizes Lettering::sizesOf(const Caption& caption, Style title) const {
  constexpr double widestValue = 0.888;
  const double name = std::ceil(width(caption.title, title));
  LabelSizes sizes;
  if (!caption.title.isEmpty()) sizes.stacked = sizes.oneLine = sizes.nameOnly = {name, lineHeight};
  for (const Caption::Result& result : caption.results) {
    const double line = std::ceil(width(result.text(result.unit.toDefault(widestValue)), Style::result));
    sizes.stacked = {std::max(sizes.stacked.width(), line), sizes.stacked.height() + lineHeight};
    sizes.oneLine = {sizes.oneLine.width() + wordGap + line, lineHeight};
  }
  return sizes;
}

QStringList Lettering::wrap(const QString& text) const {
  constexpr double widestNote = 360;
  static const QRegularExpression control(R"([\x00-\x09\x0b-\x1f])");
  QTextOption option;
  option.setWrapMode(QTextOption::WrapAtWordBoundaryOrAnywhere);
  QStringList lines;
  for (const QString& paragraph : QString(text).replace(control, " ").split('\n')) {
    QTextLayout layout(paragraph, font(Style::note));
    layout.setTextOption(option);
    layout.beginLayout();
    for (QTextLine line = layout.createLine(); line.isValid(); line = layout.createLine()) {
      line.setLineWidth(widestNote);
      lines.push_back(paragraph.mid(line.textStart(), line.textLength()));
    }
    layout.endLayout();
  }
  return lines;
}

QSizeF Lettering::noteSize(const QStringList& lines) const {
  double widest = 0;
  for (const QString& line : lines) widest = std::max(widest, width(line, Style::note));
  if (widest == 0) return {0, 0};
  return {std::ceil(widest) + 2 * notePadding, noteLineHeight * static_cast<double>(lines.size()) + 2 * notePadding};
}

}  // namespace gibbsflow::gui::pfd
