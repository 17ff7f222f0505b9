#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/gui/canvas/geometry/symbol.hpp"

namespace gibbsflow::gui::pfd {

/// The forms of a label, from the fullest to the briefest.
enum class LabelForm { stacked, oneLine, nameOnly };

struct LabelSizes {
  QSizeF stacked{0, 0};
  QSizeF oneLine{0, 0};
  QSizeF nameOnly{0, 0};

  QSizeF of(LabelForm form) const {
    return form == LabelForm::stacked ? stacked : form == LabelForm::oneLine ? oneLine : nameOnly;
  }
  bool operator==(const LabelSizes&) const = default;
};

/// What is to be drawn: all that the geometry depends on, and nothing else.
struct Diagram {
  struct Unit {
    std::string name;
    Shape shape;  ///< at the origin
    std::optional<Placement> place;
    QSizeF label{0, 0};
    std::vector<std::size_t> inlets;  ///< streams
    std::vector<std::size_t> outlets;

    bool operator==(const Unit&) const = default;
  };

  struct Stream {
    std::string name;
    std::size_t from = 0;
    std::size_t outlet = 0;
    std::optional<std::size_t> to;  ///< none if it leaves the flowsheet
    std::size_t port = 0;           ///< which of that unit's named inlets
    bool declared = true;
    bool recycle = false;
    LabelSizes label;
    Route corners;              ///< as adjusted by hand
    std::optional<QPoint> end;  ///< of a stream that leaves, from its outlet's gate, if set by hand

    bool operator==(const Stream&) const = default;
  };

  std::vector<Unit> units;
  std::vector<Stream> streams;
  std::vector<QRectF> notes;

  bool operator==(const Diagram&) const = default;
};

/// Marks streams that close loops, so that the others run one way. It prefers those that return to the head of a row.
void markRecycles(Diagram& diagram);

/// The units, each after all that feed it other than by a recycle.
std::vector<std::size_t> flowOrder(const Diagram& diagram);

}  // namespace gibbsflow::gui::pfd
