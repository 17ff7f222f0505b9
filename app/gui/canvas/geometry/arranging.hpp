#pragma once

#include <set>

#include "app/gui/canvas/geometry/diagram.hpp"

// Changes to the geometry of a diagram whose units all have places.
namespace gibbsflow::gui::pfd {

/// Indices of the things that move together.
struct Group {
  std::set<std::size_t> units;
  std::set<std::size_t> notes;

  bool empty() const { return units.empty() && notes.empty(); }
};

enum class Alignment { left, centre, right, top, middle, bottom };

Shape placedShape(const Diagram::Unit& unit);

/// Routes set by hand move too if both their ends do.
void shift(Diagram& diagram, const Group& group, QPoint offset);
/// Reverses the flow of the group's units, and their order about the group's middle.
void mirror(Diagram& diagram, const Group& group);
void align(Diagram& diagram, const Group& group, Alignment alignment);
void spaceEvenly(Diagram& diagram, const Group& group, Qt::Orientation orientation);

/// The step, of at most one pitch each way, that lines a unit up with a neighbour or with a neighbour's nozzle.
QPoint snapToNeighbours(const Diagram& diagram, std::size_t unit, const Group& moving);
/// The least shift that takes the group's units clear of all others.
QPoint wayOut(const Diagram& diagram, const Group& group);
/// The same, with room for every unit's label.
QPoint wayOutWithLabels(Diagram diagram, const Group& group);
/// Whether a unit of the group lies on any other unit.
bool overlaps(const Diagram& diagram, const Group& group);

/// Sets a unit on a segment of a stream, facing its way, or beside it if there is no room. Nothing else moves.
void makeRoom(Diagram& diagram, std::size_t unit, QLine segment);

}  // namespace gibbsflow::gui::pfd
