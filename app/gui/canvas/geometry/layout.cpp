#include "app/gui/canvas/geometry/layout.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <set>

#include "app/gui/canvas/geometry/block.hpp"
#include "app/gui/canvas/geometry/chains.hpp"
#include "app/gui/canvas/geometry/spots.hpp"

namespace gibbsflow::gui::pfd {
namespace {

constexpr QSizeF window(1200, 550);  // the layout is chosen to read well in this
constexpr double readableZoom = 0.8;
constexpr double margin = 10;  // about each unit's footprint
constexpr int shortestStream = 50;
constexpr int lanePitch = 20;
constexpr int trainGap = 50;

/// Places for the units of one train.
struct Arrangement {
  std::map<std::size_t, Placement> places;
  QRectF bounds;
  double merit = 0;
};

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
  using Kinds = std::pair<const Symbol*, const Symbol*>;

  struct Node {
    QRectF footprint;
    bool sideFeed = false;
    int x = 0;  // before folding
    int band = 0;
    int y = 0;  // within its band
  };

  /// The steps of a chain that lie in one band, and the runs that hang from them there.
  struct Run {
    std::span<const Chain::Step> steps;
    bool upstream = false;
    std::vector<std::size_t> branches;
    Block block;
  };

  const Nozzle& outletOf(const Diagram::Stream& stream) const {
    return diagram_.units[stream.from].shape.outlets[stream.outlet];
  }
  const Nozzle& inletOf(const Diagram::Stream& stream) const {
    return diagram_.units[*stream.to].shape.inletsOf(stream.port).front();
  }

  template <typename Visit>
  void forLinks(std::span<const std::size_t> streams, Visit visit) const {
    for (const std::size_t link : streams) {
      if (leadsOn(diagram_, diagram_.streams[link])) visit(diagram_.streams[link]);
    }
  }

  /// How far apart the ends of a stream must be, for their labels, its own, and the other streams between them.
  int leastPitchOf(const Diagram::Stream& stream) const {
    const Diagram::Unit& from = diagram_.units[stream.from];
    const Diagram::Unit& to = diagram_.units[*stream.to];
    const auto linked = [this](std::size_t outlet) { return diagram_.streams[outlet].to.has_value(); };
    const int fan = static_cast<int>(std::ranges::count_if(from.outlets, linked));
    const int lanes =
        gridStep * std::clamp(static_cast<int>(to.inlets.size()) - 2, 0, 6) + lanePitch * std::max(0, fan - 2);
    const double line = std::max<double>(shortestStream, stream.label.stacked.width() + 2 * gridStep);
    const double forLine = std::max<double>(outletOf(stream).at.x(), 0) + line - to.shape.body.left();
    const double forLabels =
        nodes_.at(stream.from).footprint.right() + 2 * margin - nodes_.at(*stream.to).footprint.left();
    return roundedUp(std::max(forLine, forLabels)) + lanes;
  }

  /// All streams from one kind of unit to another get one pitch, so that rows look regular and line up.
  int pitchOf(const Diagram::Stream& stream) const { return pitches_.at(kindsOf(stream)); }

  Kinds kindsOf(const Diagram::Stream& stream) const {
    return {diagram_.units[stream.from].shape.symbol, diagram_.units[*stream.to].shape.symbol};
  }

  /// How much lower than its source a stream's destination stands.
  int dropOf(const Diagram::Stream& stream) const {
    const Nozzle& outlet = outletOf(stream);
    const Nozzle& inlet = inletOf(stream);
    return outlet.gate.y() - inlet.gate.y() + (outlet.out.y() - inlet.out.y()) * lanePitch;
  }

  /// Each unit goes as far left as it can, and then side feeds move up to what they feed.
  void spreadOut() {
    for (const std::size_t unit : order_) {
      forLinks(diagram_.units[unit].outlets, [&](const Diagram::Stream& stream) {
        int& pitch = pitches_[kindsOf(stream)];
        pitch = std::max(pitch, leastPitchOf(stream));
      });
    }
    for (const std::size_t unit : order_) {
      forLinks(diagram_.units[unit].inlets, [&](const Diagram::Stream& stream) {
        nodes_[unit].x = std::max(nodes_[unit].x, nodes_[stream.from].x + pitchOf(stream));
      });
    }
    std::for_each(order_.rbegin(), order_.rend(), [this](std::size_t unit) {
      if (!nodes_[unit].sideFeed) return;
      int latest = std::numeric_limits<int>::max();
      forLinks(diagram_.units[unit].outlets, [&](const Diagram::Stream& stream) {
        latest = std::min(latest, nodes_[*stream.to].x - pitchOf(stream));
      });
      nodes_[unit].x = latest;
    });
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
      const bool remnant = band > 0 && 3 * (bandAt.rbegin()->first - x) < width;  // too short for a band of its own
      if (x - start >= width && !remnant) std::tie(band, start) = std::pair(band + 1, x);
      its = band;
    }
    for (auto& [unit, node] : nodes_) node.band = bandAt[node.x];
    for (const Chain& chain : train_) {
      if (!chain.upstream) continue;
      const int fed = nodes_[*diagram_.streams[*chain.steps.front().link].to].band;
      if (chain.steps.size() <= 2) std::ranges::for_each(chain.steps, [&](auto step) { nodes_[step.unit].band = fed; });
    }
    return band + 1;
  }

  /// The unit of an earlier run that a run's first stream joins.
  std::size_t anchorOf(const Run& run) const {
    const Diagram::Stream& link = diagram_.streams[*run.steps.front().link];
    return run.upstream ? *link.to : link.from;
  }

  int dropTo(const Chain::Step& step, bool upstream) const {
    return (upstream ? -1 : 1) * dropOf(diagram_.streams[*step.link]);
  }

  /// A branch keeps to its own side of those that have been placed, and a side feed comes from above.
  int biasOf(const Run& run, const Block& placed) const {
    if (run.upstream) return -1;
    const Diagram::Stream& link = diagram_.streams[*run.steps.front().link];
    int bias = outletOf(link).out.y();
    forLinks(diagram_.units[link.from].outlets, [&](const Diagram::Stream& sibling) {
      if (bias != 0 || !placed.levels.contains(*sibling.to)) return;
      bias = directionOf(outletOf(sibling).gate, outletOf(link).gate).y();
    });
    return bias;
  }

  /// A run with its streams as straight as they can be, its first unit at level 0, and lanes for recycles below it.
  Block blockOf(const Run& run) const {
    Block block;
    std::vector<std::pair<int, int>> returns;
    double bottom = 0;
    int y = 0;
    for (const Chain::Step& step : run.steps) {
      const Node& node = nodes_.at(step.unit);
      if (&step != &run.steps.front()) y += dropTo(step, run.upstream);
      block.levels[step.unit] = y;
      block.boxes.push_back(grown(node.footprint.translated(node.x, y), margin));
      bottom = std::max(bottom, block.boxes.back().bottom());
      for (const std::size_t inlet : diagram_.units[step.unit].inlets) {
        const auto from = nodes_.find(diagram_.streams[inlet].from);
        if (!diagram_.streams[inlet].recycle || from == nodes_.end() || from->second.band != node.band) continue;
        returns.emplace_back(node.x, from->second.x);
      }
      if (!step.link) continue;
      const Diagram::Stream& link = diagram_.streams[*step.link];
      const Node& from = nodes_.at(link.from);
      const Node& to = nodes_.at(*link.to);
      const int level = y + (run.upstream ? outletOf(link) : inletOf(link)).gate.y();
      const QRectF line(QPointF(from.x + from.footprint.right() + margin, level - lanePitch),
                        QPointF(to.x + to.footprint.left() - margin, level + gridStep));
      if (from.band == to.band && !line.isEmpty()) block.boxes.push_back(line);
    }
    const int last = nodes_.at(run.steps.back().unit).x;
    for (const auto& [left, right] : returns) {
      const QRectF lane(left, bottom, std::min(right, last) - left - 2 * shortestStream, lanePitch);
      if (lane.isEmpty()) continue;
      block.boxes.push_back(lane);
      bottom += lanePitch;
    }
    return block;
  }

  /// Each run comes after the one that it hangs from. Those that hang from none in their own band are the `roots`.
  std::vector<Run> findRuns(std::vector<std::size_t>& roots) const {
    std::vector<Run> runs;
    std::map<std::size_t, std::size_t> runOf;
    for (const Chain& chain : train_) {
      for (auto first = chain.steps.begin(); first != chain.steps.end();) {
        const int band = nodes_.at(first->unit).band;
        const auto last =
            std::find_if(first, chain.steps.end(), [&](auto step) { return nodes_.at(step.unit).band != band; });
        const Run run{{first, last}, chain.upstream};
        const bool branch = first->link && nodes_.at(anchorOf(run)).band == band;
        (branch ? runs[runOf.at(anchorOf(run))].branches : roots).push_back(runs.size());
        for (; first != last; ++first) runOf[first->unit] = runs.size();
        runs.push_back(run);
      }
    }
    return runs;
  }

  /// Gives every unit its level, and returns the extent of each band. A branch goes in with all of its own branches,
  /// and late ones before early ones, which then pass outside them.
  std::vector<QRectF> stackRuns(int bands) {
    std::vector<std::size_t> roots;
    std::vector<Run> runs = findRuns(roots);
    for (auto run = runs.rbegin(); run != runs.rend(); ++run) {
      run->block = blockOf(*run);
      std::ranges::stable_sort(run->branches, {}, [&](std::size_t branch) {
        const int x = nodes_.at(anchorOf(runs[branch])).x;
        return runs[branch].upstream ? x : -x;
      });
      for (const std::size_t index : run->branches) {
        const Run& branch = runs[index];
        const int level = run->block.levels.at(anchorOf(branch)) + dropTo(branch.steps.front(), branch.upstream);
        run->block.attach(branch.block, level, biasOf(branch, run->block));
      }
    }
    std::vector<Block> stacks(bands);
    for (const std::size_t root : roots) {
      const Run& run = runs[root];
      // Rows that turn together keep their order from the inside out.
      const int level = run.steps.front().link ? -stacks[nodes_[anchorOf(run)].band].levels.at(anchorOf(run)) : 0;
      stacks[nodes_[run.steps.front().unit].band].attach(run.block, level, 0);
    }
    std::vector<QRectF> extents(bands);
    for (auto& [unit, node] : nodes_) {
      node.y = stacks[node.band].levels.at(unit);
      extents[node.band] |= node.footprint.translated(node.x, node.y);
    }
    return extents;
  }

  /// The kind that makes up the rows, which are best left whole.
  const Symbol* commonestKind() const {
    std::map<const Symbol*, int> counts;
    const Symbol* commonest = nullptr;
    for (const std::size_t unit : order_) {
      const Symbol* kind = diagram_.units[unit].shape.symbol;
      if (++counts[kind] > counts[commonest]) commonest = kind;
    }
    return commonest;
  }

  /// Counts the lanes needed under each band, and returns how much the folds take from the drawing's merit.
  double weighFolds(std::vector<int>& lanes) const {
    double kept = std::pow(0.93, std::min<double>(3, static_cast<double>(lanes.size()) - 1));
    const Symbol* commonest = commonestKind();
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
        cutsRow = cutsRow || kindsOf(stream).second == commonest;
        ++lanes[std::min(node.band, to->second.band)];
      }
    }
    if (cutsRow) kept *= 0.78;
    return kept * std::pow(0.94, static_cast<double>(cuts) / static_cast<double>(lanes.size()));
  }

  Arrangement fold(int width) {
    const int bands = assignBands(width);
    const std::vector<QRectF> extents = stackRuns(bands);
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
      turn = next + QPointF(0, lanePitch * std::clamp(lanes[band] - 2, 2, 12));
    }
    folded.bounds.setBottom(folded.bounds.bottom() + lanePitch * std::min(lanes.back(), 3));
    for (const auto& [unit, node] : nodes_) {
      const bool mirrored = node.band % 2 == 1;
      folded.places[unit] = {origins[node.band] + QPoint(mirrored ? -node.x : node.x, node.y), mirrored};
    }
    const QSizeF size = folded.bounds.size();
    folded.merit = kept * std::min({readableZoom, window.width() / size.width(), window.height() / size.height()});
    return folded;
  }

  const Diagram& diagram_;
  const Train& train_;
  std::map<std::size_t, Node> nodes_;
  std::vector<std::size_t> order_;
  std::map<Kinds, int> pitches_;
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
