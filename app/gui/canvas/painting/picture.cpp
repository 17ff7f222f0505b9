#include "app/gui/canvas/painting/picture.hpp"

#include <QLineF>
#include <algorithm>

#include "app/gui/canvas/geometry/hand_route.hpp"
#include "app/gui/canvas/geometry/layout.hpp"
#include "app/gui/document/completion.hpp"
#include "app/gui/text.hpp"

namespace gibbsflow::gui::pfd {
namespace {

constexpr QSizeF badgeSize(16, 16);

Diagram structureOf(const Flowsheet& flowsheet, const StoredDrawing& stored) {
  Diagram diagram;
  for (const PlacedUnit& unit : flowsheet.units()) {
    const bool known = unit.type != nullptr;
    const Shape shape = Shape::of(symbolFor(known ? unit.type->name : ""), unit.outletNames,
                                  !known || unit.type->hasInlet, unit.inletNames);
    diagram.units.push_back({.name = unit.name, .shape = shape, .place = stored.placeOf(unit.name)});
  }
  for (const PlacedStream& stream : flowsheet.streams()) {
    const std::size_t index = diagram.streams.size();
    std::vector<std::size_t>& outlets = diagram.units[stream.from].outlets;
    diagram.streams.push_back({.name = stream.name,
                               .from = stream.from,
                               .outlet = outlets.size(),
                               .to = stream.to,
                               .port = stream.port,
                               .declared = stream.declared,
                               .corners = stored.cornersOf(stream.name),
                               .end = stream.to ? std::nullopt : stored.endOf(stream.name)});
    outlets.push_back(index);
    if (stream.to) diagram.units[*stream.to].inlets.push_back(index);
  }
  markRecycles(diagram);
  return diagram;
}

QString titleOf(std::string_view name) {
  constexpr qsizetype longest = 60;
  const QString title = qt(name);
  return title.size() <= longest ? title : title.left(longest - 1) + "…";
}

Caption streamCaption(const std::string& stream, const QString& title, const Keys& keys, const DisplayUnits& units) {
  Caption caption{title};
  for (const std::string& key : keys) {
    if (const std::optional<StreamQuery> query = StreamQuery::parse(key)) {
      caption.results.push_back(Caption::Result::of(stream, key, units.of(*query->property->dimension)));
    }
  }
  return caption;
}

/// A key that this type of unit does not have is left out.
Caption unitCaption(const PlacedUnit& unit, const Keys& keys, const DisplayUnits& units) {
  Caption caption{titleOf(unit.name)};
  for (const std::string& key : unit.type != nullptr ? keys : Keys()) {
    const auto own = std::ranges::find(unit.type->results, key, &Result::key);
    if (own != unit.type->results.end()) {
      caption.results.push_back(Caption::Result::of(unit.name, key, units.of(*own->dimension)));
    } else if (const auto query = StreamQuery::parse(key); query && unit.type->hasContents) {
      caption.results.push_back(Caption::Result::of(unit.name, key, units.of(*query->property->dimension)));
    }
  }
  return caption;
}

double distance(QPointF a, QPointF b) {
  return QLineF(a, b).length();
}

}  // namespace

std::optional<Severity> Picture::Item::badge() const {
  if (messages.empty() || messages.front().severity == Severity::notice) return std::nullopt;
  return messages.front().severity;
}

void Picture::read(std::shared_ptr<const Flowsheet> flowsheet, const Project& project) {
  flowsheet_ = std::move(flowsheet);
  const StoredDrawing stored(project);
  Diagram written = structureOf(*flowsheet_, stored);
  readCaptions(stored, written);
  notes_ = stored.notes();
  noteLines_.clear();
  for (const Note& note : notes_) {
    noteLines_.push_back(lettering_.wrap(note.text));
    written.notes.emplace_back(note.at, lettering_.noteSize(noteLines_.back()));
  }
  endPreview();
  if (written == written_) return;
  diagram_ = written_ = std::move(written);
  layOut(diagram_);
  draft_ = drawUp(diagram_);
}

void Picture::readCaptions(const StoredDrawing& stored, Diagram& diagram) {
  using Style = Lettering::Style;
  const DisplayUnits units(flowsheet_->project());
  units_.clear();
  for (Diagram::Unit& drawn : diagram.units) {
    const PlacedUnit& unit = flowsheet_->units()[units_.size()];
    const bool feed = drawn.shape.inlets.empty() && drawn.outlets.size() == 1;
    const LabelKind kind = feed ? LabelKind::feeds : LabelKind::units;
    const Keys keys = stored.shownOn(unit.name, kind);
    units_.push_back({feed ? streamCaption(diagram.streams[unit.firstOutlet].name, titleOf(unit.name), keys, units)
                           : unitCaption(unit, keys, units),
                      Style::unit, kind});
    units_.back().offLine = isOffLine(*flowsheet_, unit.name);
    drawn.label = lettering_.sizesOf(units_.back().caption, Style::unit).stacked;
  }
  streams_.clear();
  for (Diagram::Stream& stream : diagram.streams) {
    const LabelKind kind = !stream.to ? LabelKind::products : stream.recycle ? LabelKind::recycles : LabelKind::streams;
    const Diagram::Unit& source = diagram.units[stream.from];
    // An open outlet is labelled only as far as that tells something: which of several it is, and what flows there.
    const QString outlet = source.outlets.size() > 1 ? titleOf(splitTag(stream.name).path) : QString();
    const Keys keys = stream.declared || !source.inlets.empty() ? stored.shownOn(stream.name, kind) : Keys();
    const Style style = !stream.declared ? Style::open : stream.to ? Style::stream : Style::exit;
    streams_.push_back(
        {streamCaption(stream.name, stream.declared ? titleOf(stream.name) : outlet, keys, units), style, kind});
    stream.label = lettering_.sizesOf(streams_.back().caption, style);
  }
}

void Picture::readResults(const Document& document) {
  const bool solving = document.state() == Document::State::solving;
  results_ = !document.stale() ? Results::current : solving ? Results::pending : Results::outdated;
  readResults(document.solution().get());
  readMessages(document.messages());
}

void Picture::readResults(const Solution* solution) {
  for (auto* items : {&units_, &streams_}) {
    for (Item& item : *items) {
      item.messages.clear();
      item.caption.lines.clear();
      if (item.offLine) item.caption.lines.push_back(QObject::tr("off line"));
      for (const Caption::Result& result : item.offLine ? std::span<Caption::Result>() : item.caption.results) {
        // Asking for a name that an earlier solution lacks would start a search for one like it.
        const std::string_view owner = std::string_view(result.tag).substr(0, result.tag.rfind('.'));
        const bool known = solution != nullptr && (solution->flowsheet->findStream(owner) ||
                                                   solution->flowsheet->findUnit(splitTag(owner).name));
        const std::optional<double> value = known ? resultIn(solution, result.tag) : std::nullopt;
        if (value) item.caption.lines.push_back(result.text(*value));
      }
    }
  }
}

void Picture::readMessages(const std::vector<Message>& messages) {
  const Flowsheet& flowsheet = *flowsheet_;
  for (const Message& message : messages) {
    const std::string_view name = splitTag(message.tag).name;
    if (const auto stream = flowsheet.findStream(name)) {
      streams_[*stream].messages.push_back(message);
    } else if (const auto unit = flowsheet.findUnit(name)) {
      units_[*unit].messages.push_back(message);
    } else {
      for (std::size_t i = 0; i < units_.size(); ++i) {
        const Value* preset = flowsheet.units()[i].own->find("preset");
        if (preset != nullptr && preset->text() == name) units_[i].messages.push_back(message);
      }
    }
  }
}

void Picture::preview(Diagram moved) {
  const auto stays = [&](std::size_t unit) { return moved.units[unit].place == diagram_.units[unit].place; };
  for (std::size_t i = 0; i < moved.streams.size(); ++i) {
    Diagram::Stream& stream = moved.streams[i];
    const bool undisturbed = stream == diagram_.streams[i] && stream.to && stays(stream.from) && stays(*stream.to);
    if (undisturbed) stream.corners = cornersOf(draft_.streams[i].route);
  }
  preview_ = {drawUp(moved), std::move(moved.notes)};
}

QRectF Picture::unitBadge(std::size_t unit) const {
  return centredBox(draft().units[unit].shape.symbolBox().topRight() + QPointF(2, 6), badgeSize);
}

QRectF Picture::streamBadge(std::size_t stream) const {
  const Route& route = draft().streams[stream].route;
  return centredBox(QPointF(route[0] + route[1]) / 2, badgeSize);
}

Hit Picture::hitHandle(QPointF point, double reach) const {
  for (std::size_t i = 0; i < draft_.streams.size(); ++i) {
    const Draft::Stream& stream = draft_.streams[i];
    if (!grown(stream.bounds, reach).contains(point)) continue;
    const QPoint tip = stream.route.back();
    const QPoint head = tip + directionOf(tip, stream.route[stream.route.size() - 2]) * (gridStep / 2);
    if (distance(point, stream.route.front()) <= reach) return {Hit::Part::outlet, i};
    const bool atHead = distance(point, head) <= reach && !stream.junction;
    if (atHead || stream.arrow.contains(point)) return {Hit::Part::end, i};
  }
  return {};
}

Hit Picture::hitLine(QPointF point, double reach) const {
  Hit nearest;
  for (std::size_t i = 0; i < draft_.streams.size(); ++i) {
    if (!grown(draft_.streams[i].bounds, reach).contains(point)) continue;
    const Route route = draft_.streams[i].ownRoute();
    for (qsizetype segment = 0; segment + 1 < route.size(); ++segment) {
      const double away = distance(point, nearestOnSegment(route, segment, point));
      if (away >= reach) continue;
      reach = away;
      nearest = {Hit::Part::line, i, segment};
    }
  }
  return nearest;
}

Hit Picture::hit(QPointF point, double reach) const {
  for (std::size_t i = 0; i < units_.size(); ++i) {
    if (units_[i].badge() && unitBadge(i).contains(point)) return {Hit::Part::badge, i};
  }
  if (const Hit handle = hitHandle(point, std::min<double>(reach, gridStep)); handle.onStream()) return handle;
  for (std::size_t i = units_.size(); i-- > 0;) {
    if (draft_.units[i].shape.body.contains(point)) return {Hit::Part::unit, i};
  }
  if (const Hit line = hitLine(point, reach); line.onStream()) {
    return diagram_.streams[line.index].declared ? line : Hit{Hit::Part::outlet, line.index};
  }
  for (std::size_t i = 0; i < units_.size(); ++i) {
    if (draft_.units[i].label.contains(point)) return {Hit::Part::unit, i};
  }
  for (std::size_t i = 0; i < streams_.size(); ++i) {
    if (draft_.streams[i].label.box.contains(point)) return {Hit::Part::streamLabel, i};
  }
  for (std::size_t i = notes_.size(); i-- > 0;) {
    if (diagram_.notes[i].contains(point)) return {Hit::Part::note, i};
  }
  return {};
}

}  // namespace gibbsflow::gui::pfd
