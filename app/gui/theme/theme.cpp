#include "app/gui/theme/theme.hpp"

#include <QApplication>
#include <QFile>
#include <QFontDatabase>
#include <QFontInfo>
#include <QPalette>
#include <array>

namespace gibbsflow::gui {
namespace {

struct Shade {
  const char* name;  ///< in the style sheet
  QRgb light;
  QRgb dark;

  QColor in(Theme theme) const { return theme == Theme::dark ? dark : light; }
};

constexpr Shade window{"@window", 0xf5f6f8, 0x23272e};
constexpr Shade base{"@base", 0xffffff, 0x1a1d23};
constexpr Shade stripe{"@stripe", 0xf9fafb, 0x1e2228};
constexpr Shade text{"@text", 0x1f2733, 0xe2e6ec};
constexpr Shade muted{"@muted", 0x657080, 0x98a2b0};
constexpr Shade line{"@line", 0xe0e4e9, 0x353b45};
constexpr Shade edge{"@edge", 0xc6ccd5, 0x4a5260};
constexpr Shade hover{"@hover", 0xe7eaee, 0x313741};
constexpr Shade accent{"@accent", 0x1668b8, 0x62aef5};
constexpr Shade tint{"@tint", 0xe4effa, 0x23374d};
constexpr Shade caution{"@caution", 0xfff3d6, 0x453a1c};
constexpr Shade warning{"@warning", 0xa86400, 0xf0b34a};
constexpr Shade error{"@error", 0xc62f2f, 0xff7b72};
constexpr Shade success{"@success", 0x1c8048, 0x56c786};

QPalette paletteOf(Theme theme) {
  QPalette palette(window.in(theme), window.in(theme));
  constexpr std::pair<QPalette::ColorRole, Shade> roles[]{
      {QPalette::Base, base},        {QPalette::AlternateBase, stripe}, {QPalette::Button, base},
      {QPalette::Mid, edge},         {QPalette::Midlight, line},        {QPalette::PlaceholderText, muted},
      {QPalette::Highlight, accent}, {QPalette::HighlightedText, base}, {QPalette::Link, accent},
      {QPalette::ToolTipBase, base}, {QPalette::ToolTipText, text}};
  for (const auto& [role, shade] : roles) palette.setColor(role, shade.in(theme));
  for (const QPalette::ColorRole role : {QPalette::Text, QPalette::WindowText, QPalette::ButtonText}) {
    palette.setColor(role, text.in(theme));
    palette.setColor(QPalette::Disabled, role, theme == Theme::dark ? QColor(0x6c7684) : QColor(0x9ca5b1));
  }
  return palette;
}

QString styleSheetOf(Theme theme) {
  QFile file(":/resources/window.qss");
  QString sheet = file.open(QFile::ReadOnly) ? QString::fromUtf8(file.readAll()) : "";
  for (const Shade& shade : {window, base, text, muted, line, edge, hover, accent, tint, caution, warning, error}) {
    sheet.replace(shade.name, shade.in(theme).name());
  }
  QColor veil = base.in(theme);
  veil.setAlphaF(0.65F);
  return sheet.replace("@veil", veil.name(QColor::HexArgb));
}

/// A desktop's own font is kept. DejaVu is what Qt falls back on where there is none, and it is wide for forms.
void preferCompactFont() {
  QFont font = QApplication::font();
  if (QFontInfo(font).family() != "DejaVu Sans") return;
  if (QFontDatabase::hasFamily("Inter")) font.setFamilies({"Inter"});
  font.setPointSizeF(9);
  QApplication::setFont(font);
}

}  // namespace

void applyTheme(Theme theme) {
  qApp->setStyleSheet({});
  QApplication::setStyle("Fusion");
  preferCompactFont();
  QApplication::setPalette(paletteOf(theme));
  qApp->setStyleSheet(styleSheetOf(theme));
}

Theme currentTheme() {
  return QApplication::palette().color(QPalette::Window).lightnessF() < 0.5F ? Theme::dark : Theme::light;
}

QColor seriesColour(int index) {
  constexpr std::array<Shade, 8> shades{{{"", 0x1668b8, 0x62aef5},
                                         {"", 0xdd6b10, 0xf59a4a},
                                         {"", 0x0f9272, 0x3fcaa5},
                                         {"", 0xb8478f, 0xe58cc5},
                                         {"", 0x6a55c2, 0xa898f0},
                                         {"", 0xa88a00, 0xe0c84a},
                                         {"", 0x35a7d6, 0x9adcf5},
                                         {"", 0x5c6675, 0xb0b8c4}}};
  return shades.at(static_cast<std::size_t>(index) % shades.size()).in(currentTheme());
}

QColor severityColour(Severity severity) {
  return (severity == Severity::error ? error : severity == Severity::warning ? warning : accent).in(currentTheme());
}

QColor successColour() {
  return success.in(currentTheme());
}

const char* severityName(Severity severity) {
  return severity == Severity::error ? "error" : severity == Severity::warning ? "warning" : "notice";
}

}  // namespace gibbsflow::gui
