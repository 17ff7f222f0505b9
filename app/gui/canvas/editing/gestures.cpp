#include "app/gui/canvas/editing/gestures.hpp"

#include <QPainter>
#include <algorithm>

#include "app/gui/canvas/geometry/hand_route.hpp"
#include "app/gui/text.hpp"

namespace gibbsflow::gui::pfd {
namespace {

constexpr double dropReach = 12;

/// The stream that a unit would be inserted in: the one under the pointer, or else the one at the unit's own inlet.
Hit streamUnder(const Picture& picture, const Pointer& pointer, const Diagram::Unit& unit) {
  const Hit under = picture.hitLine(pointer.at, std::max(pointer.reach, dropReach));
  if (under.onStream()) return under;
  return picture.hitLine(unit.place->at + QPoint(0, unit.shape.inlets.front().gate.y()), gridStep / 2.0);
}

class Banding : public Gesture {
 public:
  Banding(Editor& editor, QPointF start) : Gesture(editor), start_(start) {}

  void move(const Pointer& pointer) override { band_ = boxAround(start_, pointer.at, 0); }

  /// Streams are taken only if no unit is, so that the inspector can edit the units together.
  void finish() override {
    Chosen chosen = editor().chosen();
    const Draft& draft = picture().draft();
    Space band;
    band.add(band_ & draft.bounds);
    for (std::size_t i = 0; i < draft.units.size(); ++i) {
      if (band_.intersects(draft.units[i].shape.body)) chosen.units.insert(i);
    }
    for (std::size_t i = 0; i < draft.streams.size() && chosen.units.empty(); ++i) {
      if (!band.isFree(draft.streams[i].ownRoute(), 1)) chosen.streams.insert(i);
    }
    for (std::size_t i = 0; i < picture().notes().size(); ++i) {
      if (band_.intersects(picture().noteBox(i))) chosen.notes.insert(i);
    }
    editor().choose(chosen);
  }

  void paint(QPainter& painter, Artist& artist) const override { artist.paintGlow(painter, grown(band_, -4)); }

 private:
  QPointF start_;
  QRectF band_;
};

class Moving : public Gesture {
 public:
  Moving(Editor& editor, const Hit& held, QPointF start)
      : Gesture(editor),
        group_{editor.chosen().units, editor.chosen().notes},
        held_(held),
        start_(start),
        moved_(picture().diagram()) {}

  void move(const Pointer& pointer) override {
    Diagram moved = picture().diagram();
    shift(moved, group_, snapped(pointer.at - start_));
    if (pointer.snap && held_.onUnit()) shift(moved, group_, snapToNeighbours(moved, held_.index, group_));
    onto_ = {};
    if (held_.onUnit() && group_.units.size() == 1 && editor().canInsert(held_.index)) {
      onto_ = streamUnder(picture(), pointer, moved.units[held_.index]);
      if (onto_.onStream() && moved.streams[onto_.index].from == held_.index) onto_ = {};
    }
    if (!onto_.onStream()) shift(moved, group_, wayOut(moved, group_));
    if (moved == moved_) return;
    moved_ = std::move(moved);
    // Over a stream, the unit is drawn as a ghost, so that the stream does not get out of its way.
    editor().picture().preview(onto_.onStream() ? picture().diagram() : moved_);
  }

  void finish() override {
    if (onto_.onStream()) return editor().insert(moved_, held_.index, onto_);
    editor().store(QObject::tr("Move"), moved_);
  }

  void paint(QPainter& painter, Artist& artist) const override {
    if (!onto_.onStream()) return;
    artist.paintGlow(painter, picture().settledDraft().streams[onto_.index].route);
    artist.paintGhost(painter, placedShape(moved_.units[held_.index]));
  }

 private:
  Group group_;
  Hit held_;
  QPointF start_;
  Diagram moved_;
  Hit onto_;
};

class Placing : public Gesture {
 public:
  Placing(Editor& editor, const UnitType& type) : Gesture(editor), newcomer_(editor.newcomer(type)) {}

  void move(const Pointer& pointer) override {
    newcomer_.unit.place = {snapped(pointer.at)};
    Diagram diagram = picture().diagram();
    const std::size_t index = diagram.units.size();
    const Group group{{index}};
    const Diagram::Unit& unit = diagram.units.emplace_back(newcomer_.unit);
    if (pointer.snap) shift(diagram, group, snapToNeighbours(diagram, index, group));
    onto_ = unit.shape.inlets.empty() || unit.outlets.empty() ? Hit() : streamUnder(picture(), pointer, unit);
    if (!onto_.onStream()) shift(diagram, group, wayOut(diagram, group));
    newcomer_.unit.place = unit.place;
    shown_ = true;
  }

  void finish() override { editor().add(newcomer_, onto_); }

  void paint(QPainter& painter, Artist& artist) const override {
    if (onto_.onStream()) artist.paintGlow(painter, picture().draft().streams[onto_.index].route);
    if (shown_) artist.paintGhost(painter, placedShape(newcomer_.unit));
  }

 private:
  Editor::Newcomer newcomer_;
  Hit onto_;
  bool shown_ = false;
};

class Connecting : public Gesture {
 public:
  Connecting(Editor& editor, std::size_t stream) : Gesture(editor), index_(stream) {
    emit editor.hint(QObject::tr("Drop it on a unit to connect, or on a free spot to let it leave the flowsheet."));
  }

  void move(const Pointer& pointer) override {
    point_ = snapped(pointer.at);
    const QPoint offset = point_ - outlet().gate;
    const QPoint aside = offset - outlet().out * dot(offset, outlet().out);
    if (pointer.snap && aside.manhattanLength() <= gridStep) point_ -= aside;
    target_ = unitAt(pointer);
    port_ = accepts() ? portAt(pointer) : 0;
  }

  void finish() override {
    if (!target_) return editor().leaveAt(index_, point_);
    if (accepts()) return editor().connectTo(index_, *target_, port_);
    if (*target_ == stream().from) return;
    emit editor().hint(QObject::tr("%1 has no inlet.").arg(qt(picture().diagram().units[*target_].name)));
  }

  void paint(QPainter& painter, Artist& artist) const override {
    paintLine(painter, artist);
    if (accepts()) paintTarget(painter, artist);
  }

 private:
  void paintLine(QPainter& painter, const Artist& artist) const {
    const QPoint bend =
        outlet().out.x() != 0 ? QPoint(outlet().gate.x(), point_.y()) : QPoint(point_.x(), outlet().gate.y());
    const QPoint ahead = outlet().out * std::max(0, dot(point_ - outlet().gate, outlet().out) / 2);
    const Route line = simplified(Route({outlet().at, outlet().gate + ahead, bend + ahead, point_}));
    if (line.size() < 2) return;
    painter.setPen(QPen(artist.inks().accent, 1.5, Qt::DashLine));
    painter.drawPolyline(line);
    artist.paintArrowhead(painter, point_, directionOf(line[line.size() - 2], point_), artist.inks().accent);
  }

  const Diagram::Stream& stream() const { return picture().diagram().streams[index_]; }
  const Nozzle& outlet() const { return picture().draft().units[stream().from].shape.outlets[stream().outlet]; }
  bool accepts() const {
    return target_ && *target_ != stream().from && !picture().diagram().units[*target_].shape.inlets.empty();
  }

  /// A drop just short of a unit counts, and so does one on another stream to it.
  std::optional<std::size_t> unitAt(const Pointer& pointer) const {
    const std::vector<Draft::Unit>& units = picture().draft().units;
    for (const double margin : {0.0, dropReach}) {
      const auto found = std::ranges::find_if(
          units, [&](const Draft::Unit& unit) { return grown(unit.shape.body, margin).contains(pointer.at); });
      if (found != units.end()) return found - units.begin();
    }
    const Hit hit = picture().hit(pointer.at, pointer.reach);
    if (hit.onUnit()) return hit.index;
    return hit.part == Hit::Part::line ? picture().diagram().streams[hit.index].to : std::nullopt;
  }

  /// The named inlet whose nozzle or stream the pointer is on, or else the first that is still free, or else the
  /// nearest.
  std::size_t portAt(const Pointer& pointer) const {
    const Shape& shape = picture().draft().units[*target_].shape;
    if (shape.inletNames.empty()) return 0;
    const auto away = [&](const Nozzle& inlet) { return QLineF(inlet.at, pointer.at).length(); };
    const std::size_t nearest = std::ranges::min_element(shape.inlets, {}, away) - shape.inlets.begin();
    if (away(shape.inlets[nearest]) <= dropReach) return nearest;
    const Diagram& diagram = picture().diagram();
    const Hit hit = picture().hit(pointer.at, pointer.reach);
    if (hit.part == Hit::Part::line && diagram.streams[hit.index].to == target_) return diagram.streams[hit.index].port;
    for (std::size_t port = 0; port < shape.inlets.size(); ++port) {
      const auto takesIt = [&](std::size_t other) { return other != index_ && diagram.streams[other].port == port; };
      if (std::ranges::none_of(diagram.units[*target_].inlets, takesIt)) return port;
    }
    return nearest;
  }

  /// Named inlets show their names, and the one that the stream would enter is lit.
  void paintTarget(QPainter& painter, const Artist& artist) const {
    const Shape& shape = picture().draft().units[*target_].shape;
    if (shape.inletNames.empty()) return artist.paintGlow(painter, shape.body);
    for (std::size_t port = 0; port < shape.inlets.size(); ++port) {
      const Nozzle& inlet = shape.inlets[port];
      const QString name = qt(shape.inletNames[port]);
      const QSizeF size(picture().lettering().width(name, Lettering::Style::exit) + 8, Lettering::lineHeight + 2);
      const QRectF tab =
          centredBox(inlet.gate + QPointF(inlet.out.x() * size.width(), inlet.out.y() * size.height()) / 2, size);
      painter.setPen(QPen(artist.inks().accent, 1));
      painter.setBrush(port == port_ ? artist.inks().accent : artist.inks().paper);
      painter.drawRoundedRect(tab, 3, 3);
      painter.setPen(port == port_ ? artist.inks().paper : artist.inks().accent);
      painter.setFont(picture().lettering().font(Lettering::Style::exit));
      painter.drawText(tab, Qt::AlignCenter, name);
    }
  }

  std::size_t index_;
  QPoint point_;
  std::optional<std::size_t> target_;
  std::size_t port_ = 0;
};

/// Moves one segment of a stream sideways. Where it would pass through a unit, it stays where it last could go.
class Adjusting : public Gesture {
 public:
  Adjusting(Editor& editor, const Hit& held) : Gesture(editor), held_(held), adjusted_(picture().diagram()) {
    const Draft& draft = picture().draft();
    const Diagram::Stream& stream = adjusted_.streams[held.index];
    for (const Draft::Unit& unit : draft.units) bodies_.add(unit.shape.body);
    route_ = draft.streams[held.index].route;
    outlet_ = draft.units[stream.from].shape.outlets[stream.outlet];
    const QPoint back = directionOf(route_.back(), route_[route_.size() - 2]);
    const Nozzle tip{route_.back(), back, route_.back() + back * 3 * gridStep};
    const std::span<const Nozzle> inlets =
        stream.to ? draft.units[*stream.to].shape.inletsOf(stream.port) : std::span(&tip, 1);
    inlets_.assign(inlets.begin(), inlets.end());
  }

  void move(const Pointer& pointer) override {
    const QPoint point = snapped(pointer.at);
    std::optional<Route> route = ontoOtherInlet(point);
    const auto inlet = std::ranges::find(inlets_, route_.back(), &Nozzle::at);
    for (const int spare : {gridStep, 0}) {
      if (route || inlet == inlets_.end()) break;
      const auto stub = [spare](const Nozzle& nozzle) { return (nozzle.gate - nozzle.at).manhattanLength() + spare; };
      route = fit(withSegmentAt(route_, held_.segment, point, stub(outlet_), stub(*inlet)));
    }
    if (!route) return;
    Diagram::Stream& stream = adjusted_.streams[held_.index];
    if (*route == route_) {
      stream = picture().diagram().streams[held_.index];
    } else {
      stream.corners = cornersOf(*route);
      if (!stream.to) stream.end = route_.back() - outlet_.gate;
    }
    editor().picture().preview(adjusted_);
  }

  void finish() override { editor().store(QObject::tr("Adjust a stream"), adjusted_); }

 private:
  std::optional<Route> fit(const Route& route) const {
    return route.size() == 2 ? route : fitRoute(cornersOf(route), outlet_, inlets_, bodies_);
  }

  /// The last segment, dragged into line with another inlet, goes there and needs no jog.
  std::optional<Route> ontoOtherInlet(QPoint point) const {
    if (held_.segment + 2 != route_.size()) return std::nullopt;
    const QPoint along = directionOf(route_[held_.segment], route_.back());
    const auto inlet = std::ranges::find_if(inlets_, [&](const Nozzle& nozzle) {
      return nozzle.out == -along && dot(nozzle.at - point, along.transposed()) == 0;
    });
    if (inlet == inlets_.end()) return std::nullopt;
    Route route = route_;
    route.back() = inlet->at;
    route[held_.segment] += along.transposed() * dot(inlet->at - route_.back(), along.transposed());
    return held_.segment > 0 ? fit(route) : std::nullopt;
  }

  Hit held_;
  Diagram adjusted_;
  Space bodies_;
  Route route_;
  Nozzle outlet_;
  std::vector<Nozzle> inlets_;
};

}  // namespace

std::unique_ptr<Gesture> dragFrom(Editor& editor, const Hit& hit, QPointF start) {
  if (hit.onUnit() || hit.part == Hit::Part::note) return std::make_unique<Moving>(editor, hit, start);
  if (hit.part == Hit::Part::line) return std::make_unique<Adjusting>(editor, hit);
  if (hit.part == Hit::Part::outlet || hit.part == Hit::Part::end)
    return std::make_unique<Connecting>(editor, hit.index);
  return std::make_unique<Banding>(editor, start);
}

std::unique_ptr<Gesture> placing(Editor& editor, const UnitType& type) {
  return std::make_unique<Placing>(editor, type);
}

}  // namespace gibbsflow::gui::pfd
