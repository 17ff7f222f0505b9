#include "app/gui/canvas/painting/artist.hpp"

#include <QPainter>
#include <QSvgRenderer>
#include <algorithm>

#include "app/gui/theme/theme.hpp"

namespace gibbsflow::gui::pfd {
namespace {

constexpr double lineWidth = 1.5;
constexpr double arrowheadLength = 9;
constexpr double smallestZoomForText = 0.3;
constexpr double smallestZoomForDetail = 0.6;
constexpr double symbolMargin = 2;  // for the outer half of its lines

QPen penOf(const QColor& colour, double width = lineWidth) {
  return {colour, width, Qt::SolidLine, Qt::FlatCap, Qt::MiterJoin};
}

QColor translucent(QColor colour, float opacity) {
  colour.setAlphaF(opacity);
  return colour;
}

double zoomOf(const QPainter& painter) {
  return std::abs(painter.worldTransform().m11());
}

/// Broken where it crosses a level one, and short of its end by `trim`.
void paintLine(QPainter& painter, const Route& route, const std::vector<QPoint>& gaps, double trim) {
  constexpr double halfGap = 4.5;
  QPolygonF piece({route.front()});
  for (qsizetype i = 0; i + 1 < route.size(); ++i) {
    const QPoint along = directionOf(route[i], route[i + 1]);
    std::vector<QPoint> here;
    std::ranges::copy_if(gaps, std::back_inserter(here),
                         [&](QPoint gap) { return along.x() == 0 && nearestOnSegment(route, i, gap) == QPointF(gap); });
    if (along.y() < 0) std::ranges::reverse(here);
    for (const QPoint gap : here) {
      painter.drawPolyline(piece << gap - QPointF(along) * halfGap);
      piece = QPolygonF({gap + QPointF(along) * halfGap});
    }
    piece << route[i + 1] - QPointF(along) * (i + 2 == route.size() ? trim : 0);
  }
  painter.drawPolyline(piece);
}

QPoint lastHeading(const Route& route) {
  return directionOf(route[route.size() - 2], route.back());
}

/// Text that stands beside its owner is set flush against it.
Qt::Alignment alignmentOf(const QRectF& label, const QRectF& owner) {
  constexpr double centred = 8;
  const double offset = label.center().x() - owner.center().x();
  const Qt::Alignment across = offset > centred ? Qt::AlignLeft : offset < -centred ? Qt::AlignRight : Qt::AlignHCenter;
  return across | (label.bottom() <= owner.top()   ? Qt::AlignBottom
                   : label.top() >= owner.bottom() ? Qt::AlignTop
                                                   : Qt::AlignVCenter);
}

QRectF nearestPartOf(const Route& route, QPointF point) {
  QPointF nearest = route.front();
  for (qsizetype i = 0; i + 1 < route.size(); ++i) {
    const QPointF other = nearestOnSegment(route, i, point);
    if ((other - point).manhattanLength() < (nearest - point).manhattanLength()) nearest = other;
  }
  return {nearest, nearest};
}

}  // namespace

Inks Inks::forPrint() {
  return {Qt::white, 0x1f2933, 0x657080, 0xd5dae1, 0xf1f4f7, 0xcfe0ee, 0xb4540a, 0x14578f, 0x1668b8};
}

Inks Inks::of(const QPalette& palette) {
  const Inks dark{{}, {}, 0x98a2b0, 0x3a414c, 0x272c35, 0x2c4258, 0xf0a55a, 0x8cc4f5};
  Inks inks = palette.color(QPalette::Base).lightnessF() < 0.5F ? dark : forPrint();
  inks.paper = palette.color(QPalette::Active, QPalette::Base);
  inks.line = palette.color(QPalette::Active, QPalette::Text);
  inks.accent = palette.color(QPalette::Active, QPalette::Highlight);
  return inks;
}

QSvgRenderer& Artist::rendererOf(const Symbol& symbol) {
  std::shared_ptr<QSvgRenderer>& renderer = renderers_[&symbol];
  if (renderer != nullptr) return *renderer;
  QByteArray svg = symbol.svg;
  for (const auto ink : {&Inks::line, &Inks::steel, &Inks::slurry}) {
    svg.replace((Inks::forPrint().*ink).name().toLatin1(), (inks_.*ink).name().toLatin1());
  }
  renderer = std::make_shared<QSvgRenderer>(svg);
  return *renderer;
}

const QPixmap& Artist::miniatureOf(const Symbol& symbol, double scale) {
  if (std::exchange(miniatureScale_, scale) != scale) miniatures_.clear();
  QPixmap& miniature = miniatures_[&symbol];
  if (!miniature.isNull()) return miniature;
  const QRectF box = grown(symbol.box, symbolMargin);
  miniature = QPixmap((box.size() * scale).toSize().expandedTo({1, 1}));
  miniature.fill(Qt::transparent);
  QPainter painter(&miniature);
  painter.setWindow(box.toRect());
  rendererOf(symbol).render(&painter, symbol.box);
  return miniature;
}

void Artist::paintShape(QPainter& painter, const Shape& shape) {
  painter.setPen(QPen(inks_.line, lineWidth, Qt::SolidLine, Qt::SquareCap));
  painter.drawLines(shape.header.data(), static_cast<int>(shape.header.size()));
  const QTransform before = painter.worldTransform();
  painter.translate(shape.place.at);
  painter.scale(shape.facing(), 1);
  if (medium_ == Medium::screen && zoomOf(painter) < smallestZoomForDetail) {
    const QPixmap& miniature = miniatureOf(*shape.symbol, 1.5 * zoomOf(painter) * painter.device()->devicePixelRatio());
    painter.drawPixmap(grown(shape.symbol->box, symbolMargin), miniature, miniature.rect());
  } else {
    rendererOf(*shape.symbol).render(&painter, shape.symbol->box);
  }
  painter.setWorldTransform(before);
}

void Artist::paintGhost(QPainter& painter, const Shape& shape) {
  painter.setOpacity(0.6);
  paintShape(painter, shape);
  painter.setOpacity(1);
}

void Artist::paintArrowhead(QPainter& painter, QPointF tip, QPointF heading, const QColor& colour) const {
  const QPointF base = tip - heading * arrowheadLength;
  const QPointF across = QPointF(heading.y(), -heading.x()) * 3.75;
  painter.setPen(Qt::NoPen);
  painter.setBrush(colour);
  painter.drawConvexPolygon(QPolygonF({tip, base + across, base - across}));
}

void Artist::paintExit(QPainter& painter, const Route& route) const {
  const QPointF tip = route.back();
  const QPointF along = lastHeading(route);
  const QPointF across = along.transposed() * 6.5;
  painter.setPen(penOf(inks_.line));
  painter.setBrush(inks_.slurry);
  painter.drawConvexPolygon(QPolygonF({tip - along, tip - along * 8 + across, tip - along * 20 + across,
                                       tip - along * 20 - across, tip - along * 8 - across}));
}

void Artist::paintStream(QPainter& painter, const Diagram::Stream& stream, const Draft::Stream& drawn) const {
  constexpr int arrowPitch = 260;  // a long line repeats its arrow, so that any part of it shows the way
  const Route route = drawn.ownRoute();
  const QColor& colour = !stream.declared ? inks_.muted : stream.recycle ? inks_.recycle : inks_.line;
  painter.setPen(penOf(colour, stream.declared ? lineWidth : 1));
  paintLine(painter, route, drawn.crossings, arrowheadLength - 1);
  for (qsizetype i = 0; i + 1 < route.size(); ++i) {
    const QPoint span = route[i + 1] - route[i];
    const QPoint along = directionOf({}, span);
    const int count = span.manhattanLength() / arrowPitch;
    for (int arrow = 1; arrow <= count; ++arrow) {
      QPoint tip = route[i] + span * arrow / (count + 1);
      const auto near = [&tip](QPoint crossing) { return (crossing - tip).manhattanLength() < 2 * gridStep; };
      if (std::ranges::any_of(drawn.crossings, near)) tip += along * 4 * gridStep;
      if (std::ranges::any_of(drawn.crossings, near)) continue;
      if (along.x() != 0 && grown(drawn.label.box, gridStep).contains(tip)) continue;
      paintArrowhead(painter, tip, along, colour);
    }
  }
  if (stream.declared && !stream.to) return paintExit(painter, route);
  paintArrowhead(painter, route.back(), lastHeading(route), colour);
}

void Artist::paintLabel(QPainter& painter, const Picture& picture, const Picture::Item& item, const StreamLabel& label,
                        Qt::Alignment alignment) const {
  using Style = Lettering::Style;
  constexpr double baseline = 11.5;
  const Lettering& lettering = picture.lettering();
  std::vector<std::pair<QString, Style>> parts;
  if (!item.caption.title.isEmpty()) parts.emplace_back(item.caption.title, item.style);
  if (label.form != LabelForm::nameOnly) {
    for (const QString& line : item.caption.lines) parts.emplace_back(line, Style::result);
  }
  const bool oneLine = label.form == LabelForm::oneLine;
  const double left = alignment.testFlag(Qt::AlignLeft) ? 0 : alignment.testFlag(Qt::AlignRight) ? 1 : 0.5;
  const double top = alignment.testFlag(Qt::AlignTop) ? 0 : alignment.testFlag(Qt::AlignBottom) ? 1 : 0.5;
  double length = -Lettering::wordGap;
  for (const auto& [text, style] : parts) length += lettering.width(text, style) + Lettering::wordGap;
  const double height = Lettering::lineHeight * (oneLine ? 1 : static_cast<double>(parts.size()));
  QPointF next = label.box.topLeft() + QPointF(0, baseline + top * (label.box.height() - height));

  const bool current = picture.results() == Picture::Results::current;
  const QColor& name = item.style == Style::open || item.offLine ? inks_.muted
                       : item.kind == LabelKind::recycles        ? inks_.recycle
                                                                 : inks_.line;
  for (const auto& [text, style] : parts) {
    const double width = lettering.width(text, style);
    const QPointF at = next + QPointF(left * (label.box.width() - (oneLine ? length : width)), 0);
    painter.setFont(lettering.font(style));
    painter.setPen(penOf(style != Style::result ? name : current ? inks_.result : translucent(inks_.muted, 0.8F), 1));
    painter.drawText(at, text);
    if (style == Style::result && picture.results() == Picture::Results::outdated) {
      painter.drawLine(at - QPointF(0, 4), at + QPointF(width, -4));
    }
    next += oneLine ? QPointF(width + Lettering::wordGap, 0) : QPointF(0, Lettering::lineHeight);
  }
}

void Artist::paintNote(QPainter& painter, const Picture& picture, std::size_t note) const {
  constexpr double baseline = 13;
  QPointF at = picture.noteBox(note).topLeft() + QPointF(Lettering::notePadding, Lettering::notePadding + baseline);
  painter.setFont(picture.lettering().font(Lettering::Style::note));
  painter.setPen(inks_.muted);
  for (const QString& line : picture.noteLines(note)) {
    painter.drawText(at, line);
    at.ry() += Lettering::noteLineHeight;
  }
}

void Artist::paintText(QPainter& painter, const Picture& picture, const QRectF& exposed) const {
  const Draft& draft = picture.draft();
  for (std::size_t i = 0; i < draft.units.size(); ++i) {
    const auto& [shape, label] = draft.units[i];
    if (!label.intersects(exposed)) continue;
    paintLabel(painter, picture, picture.units()[i], {label}, alignmentOf(label, shape.symbolBox()));
  }
  for (std::size_t i = 0; i < draft.streams.size(); ++i) {
    const Draft::Stream& stream = draft.streams[i];
    const QRectF& box = stream.label.box;
    if (!box.intersects(exposed)) continue;
    const QRectF owner = stream.arrow.isNull() ? nearestPartOf(stream.route, box.center()) : stream.arrow;
    paintLabel(painter, picture, picture.streams()[i], stream.label, alignmentOf(box, owner));
  }
  for (std::size_t i = 0; i < picture.notes().size(); ++i) {
    if (picture.noteBox(i).intersects(exposed)) paintNote(painter, picture, i);
  }
}

void Artist::paintGlow(QPainter& painter, const Route& route) const {
  painter.setPen(QPen(translucent(inks_.accent, 0.35F), 8, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
  painter.drawPolyline(route);
}

void Artist::paintGlow(QPainter& painter, const QRectF& box) const {
  painter.setPen(penOf(inks_.accent, 1));
  painter.setBrush(translucent(inks_.accent, 0.12F));
  painter.drawRoundedRect(grown(box, 4), 3, 3);
}

void Artist::paint(QPainter& painter, const Picture& picture, const QRectF& exposed, const Chosen& chosen) {
  painter.setRenderHints(QPainter::Antialiasing | QPainter::TextAntialiasing | QPainter::SmoothPixmapTransform);
  const QRectF near = grown(exposed, gridStep);
  const Draft& draft = picture.draft();
  for (const std::size_t unit : chosen.units) {
    if (draft.units[unit].shape.body.intersects(near)) paintGlow(painter, draft.units[unit].shape.body);
  }
  for (const std::size_t stream : chosen.streams) {
    if (draft.streams[stream].bounds.intersects(near)) paintGlow(painter, draft.streams[stream].route);
  }
  for (const std::size_t note : chosen.notes) paintGlow(painter, picture.noteBox(note));
  constexpr double offLineOpacity = 0.25;
  for (std::size_t i = 0; i < draft.units.size(); ++i) {
    painter.setOpacity(picture.units()[i].offLine ? offLineOpacity : 1);
    if (draft.units[i].shape.body.intersects(near)) paintShape(painter, draft.units[i].shape);
  }
  painter.setOpacity(1);
  for (std::size_t i = 0; i < draft.streams.size(); ++i) {
    if (draft.streams[i].bounds.intersects(near)) paintStream(painter, picture.diagram().streams[i], draft.streams[i]);
  }
  const bool legible = zoomOf(painter) * painter.device()->devicePixelRatio() >= smallestZoomForText;
  if (medium_ == Medium::file || legible) paintText(painter, picture, near);
}

void Artist::paintBadges(QPainter& painter, const Picture& picture, const QRectF& exposed) const {
  const auto paintBadge = [&](Severity severity, const QRectF& place) {
    const double size = place.width() / std::clamp(zoomOf(painter), 0.4, 1.0);  // so that it shows from far away
    if (!grown(place, size).intersects(exposed)) return;
    painter.save();
    painter.translate(place.center());
    painter.scale(size / 16, size / 16);
    painter.setPen(QPen(inks_.paper, 1, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    painter.setBrush(severityColour(severity));
    if (severity == Severity::error) painter.drawEllipse(QPointF(), 8, 8);
    if (severity == Severity::warning) painter.drawConvexPolygon(QPolygonF({{0, -10}, {10, 7.5}, {-10, 7.5}}));
    painter.setPen(QPen(inks_.paper, 2, Qt::SolidLine, Qt::RoundCap));
    painter.drawLine(QPointF(0, -3.8), QPointF(0, 0.8));
    painter.drawPoint(QPointF(0, 4.3));
    painter.restore();
  };
  for (std::size_t i = 0; i < picture.units().size(); ++i) {
    if (const auto severity = picture.units()[i].badge()) paintBadge(*severity, picture.unitBadge(i));
  }
  for (std::size_t i = 0; i < picture.streams().size(); ++i) {
    if (const auto severity = picture.streams()[i].badge()) paintBadge(*severity, picture.streamBadge(i));
  }
}

}  // namespace gibbsflow::gui::pfd
