#include <algorithm>

#include "tests/app/gui/canvas/board.hpp"

namespace gibbsflow::testing {
namespace {

using namespace gui::pfd;

struct Part {
  std::string name;
  QRectF box;
  std::optional<std::size_t> stream;  ///< of an arrow
};

class Inspection {
 public:
  explicit Inspection(const Picture& picture) : diagram_(picture.diagram()), draft_(picture.draft()) {
    for (std::size_t i = 0; i < draft_.units.size(); ++i) {
      parts_.push_back({diagram_.units[i].name, draft_.units[i].shape.body});
    }
  }

  std::string streamFaults() {
    for (std::size_t i = 0; i < draft_.streams.size(); ++i) {
      inspectEnds(i);
      inspectCourse(i);
    }
    return faults_;
  }

  std::string faults() {
    addLettering();
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      if (!draft_.bounds.contains(parts_[i].box)) note(parts_[i].name, "is cut off");
      for (std::size_t k = 0; k < i; ++k) {
        if (parts_[i].box.intersects(parts_[k].box)) note(parts_[i].name, "overlaps " + parts_[k].name);
      }
    }
    for (std::size_t i = 0; i < draft_.streams.size(); ++i) {
      for (std::size_t k = 0; k < i; ++k) inspectPair(i, k);
    }
    return streamFaults();
  }

 private:
  void addLettering() {
    for (std::size_t i = 0; i < draft_.units.size(); ++i) {
      parts_.push_back({"the label of " + diagram_.units[i].name, draft_.units[i].label});
    }
    for (std::size_t i = 0; i < draft_.streams.size(); ++i) {
      parts_.push_back({"the arrow of " + diagram_.streams[i].name, draft_.streams[i].arrow, i});
      parts_.push_back({"the label of " + diagram_.streams[i].name, draft_.streams[i].label.box});
    }
    for (const QRectF& note : diagram_.notes) parts_.push_back({"a note", note});
    std::erase_if(parts_, [](const Part& part) { return part.box.isEmpty(); });
  }

  void note(const std::string& name, const std::string& fault) { faults_ += name + ' ' + fault + '\n'; }

  void inspectEnds(std::size_t i) {
    const Diagram::Stream& stream = diagram_.streams[i];
    const Route& route = draft_.streams[i].route;
    const auto meets = [](const Nozzle& nozzle, QPoint end, QPoint next) {
      return nozzle.at == end && directionOf(end, next) == nozzle.out;
    };
    if (!meets(draft_.units[stream.from].shape.outlets[stream.outlet], route[0], route[1])) {
      note(stream.name, "is off its outlet");
    }
    const auto entered = [&](const Nozzle& inlet) { return meets(inlet, route.back(), route[route.size() - 2]); };
    if (stream.to && std::ranges::none_of(draft_.units[*stream.to].shape.inlets, entered)) {
      note(stream.name, "is off its inlet");
    }
  }

  void inspectCourse(std::size_t i) {
    const Diagram::Stream& stream = diagram_.streams[i];
    const Route& route = draft_.streams[i].route;
    for (qsizetype k = 0; k + 1 < route.size(); ++k) {
      if ((route[k].x() == route[k + 1].x()) == (route[k].y() == route[k + 1].y())) note(stream.name, "slants");
      for (const Part& part : parts_) {
        const bool leaves = k == 0 && part.name == diagram_.units[stream.from].name;
        const bool enters =
            k + 2 == route.size() && (stream.to ? part.name == diagram_.units[*stream.to].name : part.stream == i);
        if (leaves || enters || !part.box.intersects(boxAround(route[k], route[k + 1], 0.5))) continue;
        note(stream.name, "crosses " + part.name);
      }
    }
  }

  void inspectPair(std::size_t i, std::size_t k) {
    if (!draft_.streams[i].bounds.intersects(draft_.streams[k].bounds)) return;
    const Route one = draft_.streams[i].ownRoute();
    const Route other = draft_.streams[k].ownRoute();
    for (qsizetype a = 0; a + 1 < one.size(); ++a) {
      for (qsizetype b = 0; b + 1 < other.size(); ++b) {
        const QRectF shared = boxAround(one[a], one[a + 1], 0.5) & boxAround(other[b], other[b + 1], 0.5);
        if (shared.width() * shared.height() > 2)
          note(diagram_.streams[i].name, "runs along " + diagram_.streams[k].name);
      }
    }
  }

  const Diagram& diagram_;
  const Draft& draft_;
  std::vector<Part> parts_;
  std::string faults_;
};

}  // namespace

std::string faultsOf(const Picture& picture) {
  return Inspection(picture).faults();
}

std::string streamFaultsOf(const Picture& picture) {
  return Inspection(picture).streamFaults();
}

}  // namespace gibbsflow::testing
