#pragma once

#include <QByteArray>
#include <QLine>
#include <span>
#include <string>
#include <vector>

#include "app/gui/canvas/geometry/plane.hpp"

namespace gibbsflow::gui::pfd {

/// A drawing of one kind of equipment, from resources/symbols, about its own origin and with the flow to the right.
struct Symbol {
  struct Outlet {
    std::string name;
    Nozzle nozzle;
  };

  QByteArray svg;
  QRectF box;
  std::string prefix;           ///< of the names of new units
  std::vector<Nozzle> inlets;   ///< the most fitting first
  std::vector<Outlet> outlets;  ///< the one that carries the main flow first
};

/// The symbol in the file named after a unit type, or else the generic one.
const Symbol& symbolFor(std::string_view type);

struct Placement {
  QPoint at;
  bool mirrored = false;  ///< the flow is to the left

  bool operator==(const Placement&) const = default;
};

/// A symbol with a nozzle for each outlet of one unit.
struct Shape {
  /// Outlets that the symbol does not name take its own in order, or if it has too few, branch from a header.
  static Shape of(const Symbol& symbol, std::span<const std::string> outletNames, bool hasInlet);
  Shape placed(Placement placement) const;

  const Symbol* symbol = nullptr;
  Placement place;
  QRectF body;
  std::vector<Nozzle> inlets;
  std::vector<Nozzle> outlets;
  std::vector<QLine> header;

  int facing() const { return place.mirrored ? -1 : 1; }
  /// The body without the header. A symbol is as wide to the left of its origin as to the right.
  QRectF symbolBox() const { return symbol->box.translated(place.at); }
  bool operator==(const Shape&) const = default;
};

}  // namespace gibbsflow::gui::pfd
