#include "app/gui/canvas/geometry/router.hpp"

#include <algorithm>
#include <limits>
#include <queue>
#include <utility>

namespace gibbsflow::gui::pfd {
namespace {

// Costs, as the length of line that is worth adding to avoid each.
constexpr int besideLineCost = 4;
constexpr int nearSolidCost = 8;
constexpr int nextInletCost = 10;
constexpr int cornerCost = 40;
constexpr int crossingCost = 90;
constexpr int farSideCost = 150;  // of an inlet on the side where the flow leaves
constexpr int reservedCost = 250;
constexpr int joiningCost = 500;
constexpr int textCost = 500;
constexpr int overlapCost = 1500;
constexpr int unreached = std::numeric_limits<int>::max();

constexpr std::array<QPoint, 4> headings{QPoint(1, 0), QPoint(0, 1), QPoint(-1, 0), QPoint(0, -1)};
constexpr std::uint8_t bothAxes = 3;

int headingOf(QPoint direction) {
  return static_cast<int>(std::ranges::find(headings, direction) - headings.begin()) % 4;
}

std::uint8_t axisOf(QPoint direction) {
  return direction.x() != 0 ? 1 : 2;
}

/// The fewest corners that turn `heading` into `arrival` over `offset`.
int cornersNeeded(QPoint heading, QPoint offset, QPoint arrival) {
  if (heading == -arrival) return 2;
  const int ahead = dot(offset, heading);
  if (heading != arrival) return ahead >= 0 && dot(offset, arrival) >= 0 ? 1 : 3;
  return ahead < 0 ? 4 : offset == heading * ahead ? 0 : 2;
}

int distanceTo(const QRect& line, QPoint point) {
  return std::max({line.x() - point.x(), point.x() - line.x() - line.width(), 0}) +
         std::max({line.y() - point.y(), point.y() - line.y() - line.height(), 0});
}

Route straightThrough(const Nozzle& outlet, const Nozzle& inlet) {
  Route route = simplified(Route({outlet.at, outlet.gate, {outlet.gate.x(), inlet.gate.y()}, inlet.gate, inlet.at}));
  if (route.size() == 1) route.push_back(inlet.at + inlet.out);
  return route;
}

}  // namespace

class Router::Search {
 public:
  /// With `greed` above 100 %, it looks at fewer cells and may miss the best route.
  Search(Router& router, const Request& request, int greed)
      : router_(router), request_(request), greed_(greed), id_(++router.searches_) {
    for (std::size_t i = 0; i < request.inlets.size(); ++i) {
      const Nozzle& inlet = request.inlets[i];
      if (router.isTaken(inlet) || router.cell(inlet.gate).solid) continue;
      const bool underText = router.cell(inlet.gate).text || router.cell(inlet.gate + inlet.out * gridStep).text;
      const bool farSide = inlet.out == -request.inlets.front().out;
      goals_.push_back(
          {inlet, static_cast<int>(i) * nextInletCost + (underText ? textCost : 0) + (farSide ? farSideCost : 0)});
      crowded_ = crowded_ && (farSide || underText);
    }
    if (crowded_) findLinesToJoin();
  }

  std::optional<Found> run(int patience) {
    reach(request_.outlet.gate, headingOf(request_.outlet.out), 0, start);
    for (; !open_.empty() && patience > 0; --patience) {
      const Step step = open_.top();
      open_.pop();
      if (step.ending != going) return finish(step);
      if (std::exchange(router_.cell(step.at).cost[step.heading], settled) != settled) expand(step);
    }
    return std::nullopt;
  }

 private:
  static constexpr int start = 4;     // in place of a heading
  static constexpr int settled = -1;  // in place of a cost
  static constexpr int going = -1;
  static constexpr int joining = -2;

  struct Goal {
    Nozzle inlet;
    int cost;
  };
  struct Step {
    int estimate;
    int cost;
    QPoint at;
    int heading;
    int ending;  // the index of a goal, `going` or `joining`

    bool operator<(const Step& other) const { return std::tie(other.estimate, cost) < std::tie(estimate, other.cost); }
  };

  /// The few stretches of line to the same destination that are nearest to the outlet.
  void findLinesToJoin() {
    constexpr std::size_t most = 4;
    for (const Laid& laid : router_.laid_) {
      if (laid.destination != request_.destination) continue;
      for (qsizetype i = 0; i + 1 < laid.route.size(); ++i) {
        const QRect span = boxAround(laid.route[i], laid.route[i + 1], 0).toRect();
        if (span.width() + span.height() > 3 * gridStep) lines_.push_back(span);
      }
    }
    std::ranges::stable_sort(lines_, {}, [this](const QRect& line) { return distanceTo(line, request_.outlet.gate); });
    lines_.resize(std::min(most, lines_.size()));
  }

  /// Joining is a last resort while there is a good inlet free.
  int costOfJoining(QPoint at) const {
    return lines_.empty() ? (request_.inlets.front().gate - at).manhattanLength() + joiningCost : 0;
  }

  int remaining(QPoint at, int heading) const {
    int least = unreached;
    for (const Goal& goal : goals_) {
      const QPoint offset = goal.inlet.gate - at;
      least = std::min(least, offset.manhattanLength() + goal.cost +
                                  cornerCost * cornersNeeded(headings[heading], offset, -goal.inlet.out));
    }
    for (const QRect& line : lines_) least = std::min(least, distanceTo(line, at) + crossingCost);
    if (lines_.empty()) least = std::min(least, costOfJoining(at));
    return static_cast<int>(std::int64_t{least} * greed_ / 100);
  }

  void reach(QPoint at, int heading, int cost, int cameFrom) {
    Cell& cell = router_.cell(at);
    if (cell.search != id_) cell.cost.fill(unreached);
    cell.search = id_;
    if (cost >= cell.cost[heading]) return;
    cell.cost[heading] = cost;
    cell.cameFrom[heading] = static_cast<std::uint8_t>(cameFrom);
    open_.push({cost + remaining(at, heading), cost, at, heading, going});
  }

  void expand(const Step& step) {
    const Cell& here = router_.cell(step.at);
    for (std::size_t i = 0; i < goals_.size(); ++i) {
      const Nozzle& inlet = goals_[i].inlet;
      if (inlet.gate != step.at || headings[step.heading] == inlet.out) continue;
      const int cost = step.cost + goals_[i].cost + (headings[step.heading] == -inlet.out ? 0 : cornerCost);
      open_.push({cost, cost, step.at, step.heading, static_cast<int>(i)});
    }
    if (canJoin(here, step.heading)) {
      const int estimate = step.cost + costOfJoining(step.at);
      open_.push({estimate, estimate, step.at, step.heading, joining});
    }
    for (const int turn : {0, 1, 3}) {
      const int heading = (step.heading + turn) % 4;
      const QPoint next = step.at + headings[heading] * gridStep;
      const Cell& there = router_.cell(next);
      if (there.solid) continue;
      const int turning = turn == 0 ? 0 : here.lines != 0 ? overlapCost : cornerCost;
      reach(next, heading, step.cost + turning + costOf(there, axisOf(headings[heading])), step.heading);
    }
  }

  bool canJoin(const Cell& cell, int heading) const {
    return cell.route != nobody && router_.laid_[cell.route].destination == request_.destination && !cell.corner &&
           !cell.nearSolid && (cell.lines & axisOf(headings[heading])) == 0;
  }

  int costOf(const Cell& cell, std::uint8_t axis) const {
    const bool reserved = cell.keeper != nobody && cell.keeper != request_.stream &&
                          cell.keeper != request_.destination && cell.lines == 0;
    const int lineCost = (cell.lines & axis) != 0 ? overlapCost : cell.lines != 0 ? crossingCost : 0;
    return gridStep + lineCost + (cell.text ? textCost : 0) + (reserved ? reservedCost : 0) +
           (cell.nearSolid ? nearSolidCost : 0) + ((cell.besideLines & axis) != 0 ? besideLineCost : 0);
  }

  Found finish(const Step& last) const {
    Route route;
    QPoint at = last.at;
    for (int heading = last.heading; heading != start;) {
      route.push_back(at);
      const int before = router_.cell(at).cameFrom[heading];
      at -= headings[heading] * gridStep;
      heading = before;
    }
    route.push_back(request_.outlet.at);
    std::ranges::reverse(route);
    if (last.ending != joining) return {simplified(route << goals_[last.ending].inlet.at)};

    const Route& joined = router_.laid_[router_.cell(last.at).route].route;
    qsizetype segment = 0;
    while (nearestOnSegment(joined, segment, last.at) != QPointF(last.at)) ++segment;
    route.append(joined.mid(segment + 1));
    return {simplified(route), last.at};
  }

  Router& router_;
  const Request& request_;
  int greed_;
  int id_;
  std::vector<Goal> goals_;
  bool crowded_ = true;
  std::vector<QRect> lines_;
  std::priority_queue<Step> open_;
};

Router::Cell& Router::cell(QPoint point) {
  constexpr int bias = 1 << 24;  // keeps the indices positive
  const auto column = static_cast<unsigned>(point.x() / gridStep + bias);
  const auto row = static_cast<unsigned>(point.y() / gridStep + bias);
  const std::int64_t key = std::int64_t{row / tileSize} << 32 | column / tileSize;
  if (key != lastKey_) {
    std::unique_ptr<Tile>& tile = tiles_[key];
    if (tile == nullptr) tile = std::make_unique<Tile>();
    lastKey_ = key;
    lastTile_ = tile.get();
  }
  return (*lastTile_)[row % tileSize * tileSize + column % tileSize];
}

template <typename Visit>
void Router::forCellsIn(const QRectF& box, Visit visit) {
  for (int y = roundedUp(box.top()); y <= box.bottom(); y += gridStep) {
    for (int x = roundedUp(box.left()); x <= box.right(); x += gridStep) visit(cell({x, y}), QPoint(x, y));
  }
}

void Router::addSolid(const QRectF& box) {
  const QRectF inside = grown(box, 1);
  forCellsIn(grown(box, gridStep), [&inside](Cell& cell, QPoint at) {
    cell.nearSolid = true;
    if (inside.contains(at)) cell.solid = true;
  });
}

void Router::addText(const QRectF& box) {
  if (!box.isEmpty()) forCellsIn(grown(box, 2), [](Cell& cell, QPoint) { cell.text = true; });
}

void Router::reserve(const Nozzle& nozzle, int keeper) {
  cell(nozzle.gate).keeper = keeper;
  if (Cell& next = cell(nozzle.gate + nozzle.out * gridStep); next.keeper == nobody) next.keeper = keeper;
}

void Router::addRoute(const Route& route, int destination) {
  const int index = static_cast<int>(laid_.size());
  laid_.push_back({route, destination});
  for (qsizetype i = 0; i + 1 < route.size(); ++i) {
    const QPoint along = directionOf(route[i], route[i + 1]);
    const std::uint8_t axis = axisOf(along);
    forCellsIn(boxAround(route[i], route[i + 1], 0), [&](Cell& here, QPoint at) {
      const bool end = at == route[i] || at == route[i + 1];
      if (!end && !here.corner && here.lines == (bothAxes ^ axis)) crossings_.push_back(at);
      here.corner = here.corner || end;
      here.lines = (here.lines | axis) & bothAxes;
      here.route = index;
      for (const int side : {-gridStep, gridStep}) {
        Cell& beside = cell(at + along.transposed() * side);
        beside.besideLines = (beside.besideLines | axis) & bothAxes;
      }
    });
  }
}

bool Router::isTaken(const Nozzle& inlet) {
  return (cell(inlet.gate).lines & axisOf(inlet.out)) != 0;
}

Router::Found Router::find(const Request& request) {
  struct Attempt {
    int greed;
    int patience;  // cells, in a thorough search and in a quick one
    int quickPatience;
  };
  constexpr std::array<Attempt, 5> attempts{
      {{100, 3'000, 150}, {130, 6'000, 0}, {200, 30'000, 5'000}, {500, 100'000, 30'000}, {3'000, 500'000, 500'000}}};
  const auto buried = [this](const Nozzle& nozzle) -> bool { return cell(nozzle.gate).solid; };
  if (!buried(request.outlet) && !std::ranges::all_of(request.inlets, buried)) {
    for (const auto [greed, patience, quickPatience] : attempts) {
      const int cells = effort_ == Effort::quick ? quickPatience : patience;
      if (std::optional<Found> found = Search(*this, request, greed).run(cells)) return *found;
    }
  }
  return {straightThrough(request.outlet, request.inlets.front())};
}

}  // namespace gibbsflow::gui::pfd
