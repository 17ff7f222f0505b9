#include "app/gui/canvas/geometry/draft.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "app/gui/canvas/geometry/hand_route.hpp"
#include "app/gui/canvas/geometry/router.hpp"

namespace gibbsflow::gui::pfd {
namespace {

/// The whole route if the point is not on it.
Route upTo(const Route& route, QPoint point) {
  for (qsizetype i = 0; i + 1 < route.size(); ++i) {
    if (point != route[i] && nearestOnSegment(route, i, point) == QPointF(point))
      return Route(route.first(i + 1)) << point;
  }
  return route;
}

/// From this size on, a prompt answer to an edit counts for more than the last crossing.
bool isLarge(const Diagram& diagram) {
  constexpr std::size_t mostStreams = 120;
  return diagram.streams.size() > mostStreams;
}

/// Draws what is least free first: units, routes set by hand, units' labels, exits, other routes, streams' labels.
class Drafter {
 public:
  enum class Order { shortFirst, longFirst };

  Drafter(const Diagram& diagram, Order order)
      : diagram_(diagram),
        order_(order),
        tips_(diagram.streams.size()),
        router_(isLarge(diagram) ? Router::Effort::quick : Router::Effort::thorough) {
    draft_.streams.resize(diagram.streams.size());
  }

  Draft draw() && {
    placeBodies();
    for (std::size_t i = 0; i < streamCount(); ++i) {
      if (diagram_.streams[i].to) followHand(i);
    }
    for (std::size_t i = 0; i < diagram_.units.size(); ++i) keepApproachesClear(i);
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
    markCrossings();
    measure();
    return std::move(draft_);
  }

 private:
  std::size_t streamCount() const { return diagram_.streams.size(); }
  /// The same for all streams that may join: those to one inlet of one unit.
  int destinationOf(std::size_t i) const {
    const Diagram::Stream& stream = diagram_.streams[i];
    const auto portOf = [this](std::size_t other) { return diagram_.streams[other].port; };
    const std::size_t first =
        stream.to ? *std::ranges::find(diagram_.units[*stream.to].inlets, stream.port, portOf) : i;
    return static_cast<int>(streamCount() + first);
  }
  const Nozzle& outletOf(std::size_t i) const {
    return draft_.units[diagram_.streams[i].from].shape.outlets[diagram_.streams[i].outlet];
  }
  std::span<const Nozzle> inletsOf(std::size_t i) const {
    const std::optional<std::size_t> to = diagram_.streams[i].to;
    return to ? draft_.units[*to].shape.inletsOf(diagram_.streams[i].port) : std::span(&tips_[i], 1);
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

      for (std::size_t i = 0; i < unit.inlets.size(); ++i) {
        const std::span<const Nozzle> nozzles = shape.inletsOf(diagram_.streams[unit.inlets[i]].port);
        router_.reserve(nozzles[std::min(i, nozzles.size() - 1)], destinationOf(unit.inlets[i]));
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

  void keepApproachesClear(std::size_t unit) {
    const auto unrouted = [this](std::size_t inlet) { return draft_.streams[inlet].route.empty(); };
    const auto count = std::ranges::count_if(diagram_.units[unit].inlets, unrouted);
    for (const QRectF& box : approaches(draft_.units[unit].shape, count)) ways_.add(box);
  }

  /// Where it can be, a label is well away from other units, so that it is not taken for theirs.
  void labelUnit(std::size_t i) {
    Draft::Unit& unit = draft_.units[i];
    const QSizeF size = diagram_.units[i].label;
    const IsFree isFree = clearOf(ways_);
    std::optional<QRectF> spot = findUnitLabel(unit.shape, size, [&](const QRectF& box) {
      const QRectF around = grown(box, gridStep);
      const auto isNear = [&](const Draft::Unit& other) {
        return &other != &unit && other.shape.body.intersects(around);
      };
      return isFree(box) && grown(unit.shape.body, 3 * gridStep).intersects(box) &&
             std::ranges::none_of(draft_.units, isNear);
    });
    if (!spot) spot = findUnitLabel(unit.shape, size, isFree);
    unit.label = spot.value_or(usualUnitLabel(unit.shape, size));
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
      const int length = (to - from).manhattanLength();
      sorted.emplace(std::tuple(!straight, diagram_.streams[i].recycle, order_ == Order::shortFirst ? length : -length),
                     i);
    }
    std::vector<std::size_t> order;
    for (const auto& entry : sorted) order.push_back(entry.second);
    return order;
  }

  bool crossesAUnit(Route route, const Router::Request& request) const {
    const auto inlet = std::ranges::find(request.inlets, route.back(), &Nozzle::at);
    if (inlet == request.inlets.end()) return false;
    route.front() = request.outlet.gate;
    route.back() = inlet->gate;
    return !bodies_.isFree(route, 0.5);
  }

  void route(std::size_t i) {
    if (!draft_.streams[i].route.empty()) return;
    const Router::Request request{outletOf(i), inletsOf(i), static_cast<int>(i), destinationOf(i)};
    Router::Found found = router_.find(request);
    if (crossesAUnit(found.route, request)) {
      // An exit's arrow has walled it in, and it is better to cross that.
      Router amongUnits;
      for (const Draft::Unit& unit : draft_.units) amongUnits.addSolid(unit.shape.body);
      found = amongUnits.find(request);
    }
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
    Route alone = stream.ownRoute();  // past a junction, its name and results would no longer be true
    for (const std::size_t other : diagram_.units[*diagram_.streams[i].to].inlets) {
      if (const std::optional<QPoint> junction = draft_.streams[other].junction) alone = upTo(alone, *junction);
    }
    stream.label = findStreamLabel(alone, diagram_.streams[i].label, clearOf(lines_));
    taken_.add(stream.label.box);
  }

  void markCrossings() {
    std::array<std::set<std::pair<int, int>>, 2> sorted;  // by column, and by row
    for (const QPoint at : router_.crossings()) {
      sorted[0].emplace(at.x(), at.y());
      sorted[1].emplace(at.y(), at.x());
    }
    for (Draft::Stream& stream : draft_.streams) {
      for (qsizetype i = 0; i + 1 < stream.route.size(); ++i) {
        const bool level = stream.route[i].y() == stream.route[i + 1].y();
        const auto turned = [level](QPoint point) { return level ? point.transposed() : point; };
        const int line = turned(stream.route[i]).x();
        const auto [from, to] = std::minmax({turned(stream.route[i]).y(), turned(stream.route[i + 1]).y()});
        const auto last = sorted.at(level).lower_bound({line, to});
        for (auto at = sorted.at(level).lower_bound({line, std::min(from + 1, to)}); at != last; ++at) {
          stream.crossings.push_back(turned({line, at->second}));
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
  Order order_;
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
  return junction ? upTo(route, *junction) : route;
}

Draft drawUp(const Diagram& diagram) {
  const auto crossings = [](const Draft& draft) {
    std::size_t count = 0;
    for (const Draft::Stream& stream : draft.streams) count += stream.crossings.size();
    return count;
  };
  Draft first = Drafter(diagram, Drafter::Order::shortFirst).draw();
  if (crossings(first) == 0 || isLarge(diagram)) return first;
  Draft second = Drafter(diagram, Drafter::Order::longFirst).draw();
  return std::move(crossings(second) < crossings(first) ? second : first);
}

}  // namespace gibbsflow::gui::pfd
