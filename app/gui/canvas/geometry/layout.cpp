#include "app/gui/canvas/geometry/layout.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <set>

#include "app/gui/canvas/geometry/chains.hpp"
#include "app/gui/canvas/geometry/spots.hpp"

namespace gibbsflow::gui::pfd {
namespace {

constexpr QSizeF window(1200, 550);  // the layout is chosen to read well in this
constexpr double readableZoom = 0.8;
constexpr double sideMargin = 10;  // about each unit's footprint
constexpr double topMargin = 10;
constexpr int shortestStream = 50;
constexpr int lanePitch = 20;
constexpr int trainGap = 50;

/// Places for the units of one train.
struct Arrangement {
  std::map<std::size_t, Placement> places;
  QRectF bounds;
  double merit = 0;
};

/// The shift nearest to zero that takes `boxes` clear of `taken`. It is downwards if `bias` is positive, and upwards
/// if it is negative.
int freeShift(std::span<const QRectF> boxes, std::span<const QRectF> taken, int bias) {
  std::vector<std::pair<double, double>> barred;
  for (const QRectF& box : boxes) {
    for (const QRectF& other : taken) {
      if (box.left() >= other.right() || other.left() >= box.right()) continue;
      barred.emplace_back(other.top() - box.bottom(), other.bottom() - box.top());
    }
  }
  const auto firstFree = [&barred] {
    std::ranges::sort(barred);
    int shift = 0;
    for (const auto& [low, high] : barred) shift = low < shift && shift < high ? roundedUp(high) : shift;
    return shift;
  };
  const int below = firstFree();
  for (auto& range : barred) range = {-range.second, -range.first};
  const int above = firstFree();
  return bias > 0 || (bias == 0 && below < above) ? below : -above;
}

class TrainLayout {
 public:
  TrainLayout(const Diagram& diagram, const Train& train, std::span<const std::size_t> rank)
      : diagram_(diagram), train_(train) {
    for (const Chain& chain : train) {
      for (const Chain::Step& step : chain.steps) {
        nodes_[step.unit] = {footprintOf(diagram, diagram.units[step.unit]), chain.upstream};
        order_.push_back(step.unit);
      }
    }
    std::ranges::sort(order_, {}, [rank](std::size_t unit) { return rank[unit]; });
    spreadOut();
  }

  Arrangement best() {
    Arrangement chosen;
    for (const int width : bandWidths()) {
      Arrangement folded = fold(width);
      if (folded.merit > chosen.merit) chosen = std::move(folded);
    }
    return chosen;
  }

 private:
  struct Node {
    QRectF footprint;
    bool sideFeed = false;
    int x = 0;  // before folding
    int band = 0;
    std::optional<int> y;  // within its band
  };

  const Nozzle& outletOf(const Diagram::Stream& stream) const {
    return diagram_.units[stream.from].shape.outlets[stream.outlet];
  }
  const Nozzle& inletOf(const Diagram::Stream& stream) const { return diagram_.units[*stream.to].shape.inlets.front(); }

  template <typename Visit>
  void forLinks(std::span<const std::size_t> streams, Visit visit) const {
    for (const std::size_t link : streams) {
      if (leadsOn(diagram_, diagram_.streams[link])) visit(diagram_.streams[link]);
    }
  }

  /// How far apart the ends of a stream must be, for their labels, its own, and the other streams between them.
  int pitchOf(const Diagram::Stream& stream) const {
    const Diagram::Unit& from = diagram_.units[stream.from];
    const Diagram::Unit& to = diagram_.units[*stream.to];
    const auto linked = [this](std::size_t outlet) { return diagram_.streams[outlet].to.has_value(); };
    const auto others = static_cast<int>(to.inlets.size() + std::ranges::count_if(from.outlets, linked)) - 2;
    const int lanes = gridStep * std::clamp(others - 1, 0, 8) + (others > 0 && from.outlets.size() > 1 ? lanePitch : 0);
    const double line = std::max<double>(shortestStream, stream.label.stacked.width() + 2 * gridStep);
    const double forLine = std::max<double>(outletOf(stream).at.x(), 0) + line - to.shape.body.left();
    const double forLabels =
        nodes_.at(stream.from).footprint.right() + 2 * sideMargin - nodes_.at(*stream.to).footprint.left();
    return roundedUp(std::max(forLine, forLabels)) + lanes;
  }

  /// How much lower than its source a stream's destination stands.
  int dropOf(const Diagram::Stream& stream) const {
    const Nozzle& outlet = outletOf(stream);
    return outlet.gate.y() + outlet.out.y() * lanePitch - inletOf(stream).gate.y();
  }

  /// Each unit goes as far left as it can, and then side feeds move up to what they feed.
  void spreadOut() {
    for (const std::size_t unit : order_) {
      forLinks(diagram_.units[unit].inlets, [&](const Diagram::Stream& stream) {
        nodes_[unit].x = std::max(nodes_[unit].x, nodes_[stream.from].x + pitchOf(stream));
      });
    }
    for (auto unit = order_.rbegin(); unit != order_.rend(); ++unit) {
      if (!nodes_[*unit].sideFeed) continue;
      int latest = std::numeric_limits<int>::max();
      forLinks(diagram_.units[*unit].outlets, [&](const Diagram::Stream& stream) {
        latest = std::min(latest, nodes_[*stream.to].x - pitchOf(stream));
      });
      nodes_[*unit].x = latest;
    }
  }

  /// Worth trying: no fold, and a fold before each unit, or before a sample of them if there are many.
  std::vector<int> bandWidths() const {
    std::set<int> starts;
    for (const auto& [unit, node] : nodes_) starts.insert(node.x);
    std::vector<int> widths{*starts.rbegin() + 1};
    const double ratio = nodes_.size() > 100 ? 1.15 : 1.02;
    for (auto x = starts.rbegin(); x != starts.rend() && *x > window.width() / 2; ++x) {
      if (widths.size() == 1 || *x * ratio < widths.back()) widths.push_back(*x);
    }
    return widths;
  }

  int assignBands(int width) {
    std::map<int, int> bandAt;
    for (const auto& [unit, node] : nodes_) bandAt[node.x] = 0;
    int band = 0;
    int start = 0;
    for (auto& [x, its] : bandAt) {
      if (x - start >= width) std::tie(band, start) = std::pair(band + 1, x);
      its = band;
    }
    for (auto& [unit, node] : nodes_) node = {node.footprint, node.sideFeed, node.x, bandAt[node.x]};
    for (const Chain& chain : train_) {
      if (!chain.upstream) continue;
      const int fed = nodes_[*diagram_.streams[*chain.steps.front().link].to].band;
      if (chain.steps.size() <= 2) std::ranges::for_each(chain.steps, [&](auto step) { nodes_[step.unit].band = fed; });
    }
    return band + 1;
  }

  /// A branch keeps to its own side of those that have been placed, and a side feed comes from above.
  int biasOf(const Diagram::Stream& link, bool upstream) const {
    if (upstream) return nodes_.at(*link.to).band == 0 && nodes_.at(*link.to).y <= 0 ? -1 : 0;
    int bias = outletOf(link).out.y();
    forLinks(diagram_.units[link.from].outlets, [&](const Diagram::Stream& sibling) {
      if (bias != 0 || !nodes_.at(*sibling.to).y) return;
      bias = directionOf(outletOf(sibling).gate, outletOf(link).gate).y();
    });
    return bias;
  }

  /// Places steps that lie in one band as a whole, as near as there is room to where their streams run straight.
  void placeRun(std::span<const Chain::Step> run, bool upstream, std::vector<QRectF>& taken) {
    std::vector<QRectF> boxes;
    int bias = run.front().link ? biasOf(diagram_.streams[*run.front().link], upstream) : 0;
    for (const Chain::Step& step : run) {
      Node& node = nodes_[step.unit];
      node.y = 0;
      if (step.link) {
        const Diagram::Stream& link = diagram_.streams[*step.link];
        const Node& from = nodes_[link.from];
        const Node& to = nodes_[*link.to];
        if (from.band != to.band) {
          node.y = -*(upstream ? to : from).y;  // rows that turn together keep their order from the inside out
          bias = 0;
        } else {
          node.y = upstream ? *to.y - dropOf(link) : *from.y + dropOf(link);
          const double y = *node.y + (upstream ? outletOf(link) : inletOf(link)).gate.y();
          const double left = from.x + from.footprint.right() + sideMargin;
          const double right = to.x + to.footprint.left() - sideMargin;
          if (left < right) boxes.emplace_back(left, y - lanePitch, right - left, lanePitch + gridStep);
        }
      }
      boxes.push_back(
          node.footprint.translated(node.x, *node.y).adjusted(-sideMargin, -topMargin, sideMargin, topMargin));
    }
    const int shift = freeShift(boxes, taken, bias);
    for (const Chain::Step& step : run) *nodes_[step.unit].y += shift;
    for (const QRectF& box : boxes) taken.push_back(box.translated(0, shift));
  }

  std::vector<QRectF> placeChains(int bands) {
    std::vector<std::vector<QRectF>> taken(bands);
    for (const Chain& chain : train_) {
      for (auto first = chain.steps.begin(); first != chain.steps.end();) {
        const int band = nodes_[first->unit].band;
        const auto last =
            std::find_if(first, chain.steps.end(), [&](auto step) { return nodes_[step.unit].band != band; });
        placeRun({first, last}, chain.upstream, taken[band]);
        first = last;
      }
    }
    std::vector<QRectF> extents(bands);
    for (const auto& [unit, node] : nodes_) extents[node.band] |= node.footprint.translated(node.x, *node.y);
    return extents;
  }

  /// Counts the lanes needed under each band, and returns how much the folds take from the drawing's merit.
  double weighFolds(std::vector<int>& lanes) const {
    double kept = std::pow(0.93, std::min<double>(3, static_cast<double>(lanes.size()) - 1));
    int cuts = 0;
    bool cutsRow = false;
    for (const auto& [unit, node] : nodes_) {
      for (const std::size_t outlet : diagram_.units[unit].outlets) {
        const Diagram::Stream& stream = diagram_.streams[outlet];
        const auto to = stream.to ? nodes_.find(*stream.to) : nodes_.end();
        if (to == nodes_.end()) continue;
        if (stream.recycle) ++lanes[std::min(node.band, to->second.band)];
        if (stream.recycle || node.band == to->second.band) continue;
        ++cuts;
        cutsRow = cutsRow || diagram_.units[unit].shape.symbol == diagram_.units[*stream.to].shape.symbol;
        ++lanes[std::min(node.band, to->second.band)];
      }
    }
    if (cutsRow) kept *= 0.85;
    return kept * std::pow(0.94, static_cast<double>(cuts) / static_cast<double>(lanes.size()));
  }

  Arrangement fold(int width) {
    const int bands = assignBands(width);
    const std::vector<QRectF> extents = placeChains(bands);
    std::vector<int> lanes(bands);
    const double kept = weighFolds(lanes);

    Arrangement folded;
    std::vector<QPoint> origins;
    QPointF turn;  // the upper corner at which the next band starts
    for (int band = 0; band < bands; ++band) {
      const QRectF& extent = extents[band];
      const int facing = band % 2 == 0 ? 1 : -1;
      origins.emplace_back(roundedUp(turn.x() - facing * extent.left()), roundedUp(turn.y() - extent.top()));
      const QPointF next = turn + QPointF(facing * extent.width(), extent.height());
      folded.bounds |= boxAround(turn, next, 0);
      turn = next + QPointF(0, lanePitch * std::clamp(lanes[band], 2, 12));
    }
    folded.bounds.setBottom(folded.bounds.bottom() + lanePitch * std::min(lanes.back(), 12));
    for (const auto& [unit, node] : nodes_) {
      const bool mirrored = node.band % 2 == 1;
      folded.places[unit] = {origins[node.band] + QPoint(mirrored ? -node.x : node.x, *node.y), mirrored};
    }
    const QSizeF size = folded.bounds.size();
    folded.merit = kept * std::min({readableZoom, window.width() / size.width(), window.height() / size.height()});
    return folded;
  }

  const Diagram& diagram_;
  const Train& train_;
  std::map<std::size_t, Node> nodes_;
  std::vector<std::size_t> order_;
};

/// Sets the trains side by side in shelves, and returns the box about them.
QRectF shelve(std::vector<Arrangement>& trains) {
  double area = 0;
  double width = window.width();
  for (const Arrangement& train : trains) {
    area += (train.bounds.width() + trainGap) * (train.bounds.height() + trainGap);
    width = std::max(width, train.bounds.width());
  }
  width = std::max(width, std::sqrt(area * window.width() / window.height()));
  QRectF all;
  QPointF corner;
  for (Arrangement& train : trains) {
    if (corner.x() + train.bounds.width() > width) corner = {0, all.bottom() + trainGap};
    const QPointF offset = corner - train.bounds.topLeft();
    const QPoint shift(roundedUp(offset.x()), roundedUp(offset.y()));
    for (auto& [unit, place] : train.places) place.at += shift;
    all |= train.bounds.translated(shift);
    corner.rx() += train.bounds.width() + trainGap;
  }
  return all;
}

}  // namespace

void layOut(Diagram& diagram) {
  if (std::ranges::all_of(diagram.units, [](const Diagram::Unit& unit) { return unit.place.has_value(); })) return;
  const std::vector<std::size_t> order = flowOrder(diagram);
  std::vector<std::size_t> rank(order.size());
  for (std::size_t i = 0; i < order.size(); ++i) rank[order[i]] = i;
  std::vector<Arrangement> trains;
  for (const Train& train : findTrains(diagram, order)) trains.push_back(TrainLayout(diagram, train, rank).best());
  const QRectF fresh = shelve(trains);

  QRectF drawn;
  for (const Diagram::Unit& unit : diagram.units) {
    if (unit.place) drawn |= grown(footprintOf(diagram, unit).translated(unit.place->at), gridStep);
  }
  for (const QRectF& note : diagram.notes) {
    if (!drawn.isNull() || note.intersects(fresh)) drawn |= note;
  }
  const QPoint shift = drawn.isNull() ? QPoint() : snapped(drawn.bottomLeft() + QPointF(0, trainGap));
  for (const Arrangement& train : trains) {
    for (const auto& [unit, place] : train.places) diagram.units[unit].place = {place.at + shift, place.mirrored};
  }
}

}  // namespace gibbsflow::gui::pfd
