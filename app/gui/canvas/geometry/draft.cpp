#include "app/gui/canvas/geometry/draft.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "app/gui/canvas/geometry/hand_route.hpp"
#include "app/gui/canvas/geometry/router.hpp"

namespace gibbsflow::gui::pfd {
namespace {

/// Draws what is least free first: units, routes set by hand, units' labels, exits, other routes, streams' labels.
class Drafter {
 public:
  explicit Drafter(const Diagram& diagram) : diagram_(diagram), tips_(diagram.streams.size()) {
    draft_.streams.resize(diagram.streams.size());
  }

  Draft draw() && {
    placeBodies();
    for (std::size_t i = 0; i < streamCount(); ++i) {
      if (diagram_.streams[i].to) followHand(i);
    }
    for (std::size_t i = 0; i < diagram_.units.size(); ++i) labelUnit(i);
    for (const bool byHand : {true, false}) {
      for (std::size_t i = 0; i < streamCount(); ++i) {
        if (!diagram_.streams[i].to && diagram_.streams[i].end.has_value() == byHand) placeExit(i);
      }
    }
    const std::vector<std::size_t> order = routingOrder();
    for (const std::size_t i : order) route(i);
    moveCrossedLabels();
    for (const std::size_t i : order) labelStream(i);
    markGaps();
    measure();
    return std::move(draft_);
  }

 private:
  std::size_t streamCount() const { return diagram_.streams.size(); }
  int idOfUnit(std::size_t unit) const { return static_cast<int>(2 * streamCount() + unit); }
  int destinationOf(std::size_t i) const {
    return diagram_.streams[i].to ? idOfUnit(*diagram_.streams[i].to) : static_cast<int>(streamCount() + i);
  }
  const Nozzle& outletOf(std::size_t i) const {
    return draft_.units[diagram_.streams[i].from].shape.outlets[diagram_.streams[i].outlet];
  }
  std::span<const Nozzle> inletsOf(std::size_t i) const {
    const std::optional<std::size_t> to = diagram_.streams[i].to;
    return to ? std::span<const Nozzle>(draft_.units[*to].shape.inlets) : std::span(&tips_[i], 1);
  }
  IsFree clearOf(const Space& lines) const {
    return [this, &lines](const QRectF& box) { return taken_.isFree(grown(box, 1)) && lines.isFree(box); };
  }

  void placeBodies() {
    for (const Diagram::Unit& unit : diagram_.units) {
      const Shape shape = unit.shape.placed(*unit.place);
      bodies_.add(shape.body);
      taken_.add(shape.body);
      router_.addSolid(shape.body);
      for (const QRectF& box : approaches(shape, unit.inlets.size())) ways_.add(box);
      for (std::size_t i = 0; i < std::min(unit.inlets.size(), shape.inlets.size()); ++i) {
        router_.reserve(shape.inlets[i], idOfUnit(draft_.units.size()));
      }
      draft_.units.push_back({shape});
    }
    for (std::size_t i = 0; i < streamCount(); ++i) router_.reserve(outletOf(i), static_cast<int>(i));
    for (const QRectF& note : diagram_.notes) write(note);
  }

  void write(const QRectF& box) {
    taken_.add(box);
    router_.addText(box);
  }

  void lay(std::size_t i, const Route& route) {
    draft_.streams[i].route = route;
    router_.addRoute(route, destinationOf(i));
    lines_.add(route, 3);
  }

  void followHand(std::size_t i) {
    const std::optional<Route> route = fitRoute(diagram_.streams[i].corners, outletOf(i), inletsOf(i), bodies_);
    if (!route) return;
    lay(i, *route);
    ways_.add(*route, 3);
    draft_.streams[i].byHand = true;
  }

  void labelUnit(std::size_t i) {
    Draft::Unit& unit = draft_.units[i];
    const QSizeF size = diagram_.units[i].label;
    unit.label = findUnitLabel(unit.shape, size, clearOf(ways_)).value_or(usualUnitLabel(unit.shape, size));
    write(unit.label);
  }

  void placeExit(std::size_t i) {
    const Diagram::Stream& stream = diagram_.streams[i];
    const Exit exit = findExit(draft_.units[stream.from].shape, stream, taken_, ways_);
    tips_[i] = exit.tip;
    draft_.streams[i].arrow = exit.arrow;
    draft_.streams[i].label.box = exit.label;
    write(exit.label);
    taken_.add(exit.arrow);
    router_.addSolid(exit.arrow);
    if (stream.end) followHand(i);
    if (draft_.streams[i].byHand) return;
    if (exit.route.empty()) {
      router_.reserve(exit.tip, static_cast<int>(i));
      ways_.add(boxAround(exit.tip.gate, exit.tip.gate, gridStep));
    } else {
      lay(i, exit.route);
      ways_.add(exit.route, 3);
    }
  }

  /// Streams that can run straight come first, and recycles last, so that they go around the rest.
  std::vector<std::size_t> routingOrder() const {
    std::multimap<std::tuple<bool, bool, int>, std::size_t> sorted;
    for (std::size_t i = 0; i < streamCount(); ++i) {
      const QPoint from = outletOf(i).gate;
      const QPoint to = inletsOf(i).front().gate;
      const bool straight = directionOf(from, to) == outletOf(i).out;
      sorted.emplace(std::tuple(!straight, diagram_.streams[i].recycle, (to - from).manhattanLength()), i);
    }
    std::vector<std::size_t> order;
    for (const auto& entry : sorted) order.push_back(entry.second);
    return order;
  }

  void route(std::size_t i) {
    if (!draft_.streams[i].route.empty()) return;
    const Router::Found found = router_.find({outletOf(i), inletsOf(i), static_cast<int>(i), destinationOf(i)});
    draft_.streams[i].junction = found.junction;
    lay(i, found.route);
  }

  /// A stream that is hemmed in goes through a label, which then has to give way.
  void moveCrossedLabels() {
    const auto move = [this](QRectF& label, const QRectF& owner, int facing) {
      if (lines_.isFree(grown(label, -2))) return;
      label = findLabelAround(owner, facing, label.size(), clearOf(lines_)).value_or(label);
      taken_.add(label);
    };
    for (Draft::Unit& unit : draft_.units) move(unit.label, unit.shape.body, unit.shape.facing());
    for (Draft::Stream& stream : draft_.streams) move(stream.label.box, stream.arrow, 1);
  }

  void labelStream(std::size_t i) {
    if (!diagram_.streams[i].to) return;
    Draft::Stream& stream = draft_.streams[i];
    stream.label = findStreamLabel(stream.ownRoute(), diagram_.streams[i].label, clearOf(lines_));
    taken_.add(stream.label.box);
  }

  void markGaps() {
    std::set<std::pair<int, int>> crossings;
    for (const QPoint at : router_.crossings()) crossings.emplace(at.x(), at.y());
    for (Draft::Stream& stream : draft_.streams) {
      for (qsizetype i = 0; i + 1 < stream.route.size(); ++i) {
        const int x = stream.route[i].x();
        const auto [top, bottom] = std::minmax({stream.route[i].y(), stream.route[i + 1].y()});
        for (auto at = crossings.upper_bound({x, top}); at != crossings.end() && *at < std::pair(x, bottom); ++at) {
          stream.gaps.emplace_back(x, at->second);
        }
      }
    }
  }

  void measure() {
    for (Draft::Stream& stream : draft_.streams) {
      stream.bounds = grown(stream.route.boundingRect(), gridStep) | stream.label.box;
      draft_.bounds |= stream.bounds;
    }
    for (const Draft::Unit& unit : draft_.units) draft_.bounds |= unit.shape.body | unit.label;
    for (const QRectF& note : diagram_.notes) draft_.bounds |= note;
  }

  const Diagram& diagram_;
  Draft draft_;
  std::vector<Nozzle> tips_;
  Router router_;
  Space bodies_;
  Space taken_;  // bodies, arrows and text
  Space ways_;   // where streams will need to pass
  Space lines_;
};

}  // namespace

Route Draft::Stream::ownRoute() const {
  if (!junction) return route;
  Route own({route.front()});
  while (own.size() + 1 < route.size() && route[own.size()] != *junction) own.push_back(route[own.size()]);
  return own << *junction;
}

Draft drawUp(const Diagram& diagram) {
  return Drafter(diagram).draw();
}

}  // namespace gibbsflow::gui::pfd
