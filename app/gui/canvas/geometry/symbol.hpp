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
  struct Port {
    std::string name;
    Nozzle nozzle;
  };

  QByteArray svg;
  QRectF box;
  std::string prefix;         ///< of the names of new units
  std::vector<Port> inlets;   ///< the most fitting first
  std::vector<Port> outlets;  ///< the one that carries the main flow first
};

/// The symbol in the file named after a unit type, or else the generic one.
const Symbol& symbolFor(std::string_view type);

struct Placement {
  QPoint at;
  bool mirrored = false;  ///< the flow is to the left

  bool operator==(const Placement&) const = default;
};

/// A symbol with a nozzle for each outlet and each named inlet of one unit.
struct Shape {
  /// Ports that the symbol does not name take its own in order, or if it has too few, branch from a header.
  static Shape of(const Symbol& symbol, std::span<const std::string> outletNames, bool hasInlet,
                  std::span<const std::string> inletNames = {});
  Shape placed(Placement placement) const;

  const Symbol* symbol = nullptr;
  Placement place;
  QRectF body;
  std::vector<Nozzle> inlets;
  std::vector<Nozzle> outlets;
  std::vector<QLine> header;
  std::vector<std::string> inletNames;  ///< one to each of `inlets`, or none if they all lead to the same place

  /// Those that a stream to this port may use.
  std::span<const Nozzle> inletsOf(std::size_t port) const {
    return inletNames.empty() ? std::span(inlets) : std::span(inlets).subspan(port, 1);
  }

  int facing() const { return place.mirrored ? -1 : 1; }
  /// The body without the header. A symbol is as wide to the left of its origin as to the right.
  QRectF symbolBox() const { return symbol->box.translated(place.at); }
  bool operator==(const Shape&) const = default;
};

}  // namespace gibbsflow::gui::pfd
