#include "core/lattice/forcing.hpp"

#include <algorithm>
#include <stdexcept>

#include "core/lattice/smagorinsky.hpp"

namespace gibbsflow::lattice {
namespace {

Point magnitudes(const Point& vector) {
  return {std::abs(vector.x), std::abs(vector.y), std::abs(vector.z)};
}

/// The friction on both sides of a surface, over the slip. The interpolated velocity is that of the liquid a third of
/// a cell away, on average, so the stress is (ν + νe) u/y. That puts the plane of no slip on the surface itself, and
/// undoes the smearing.
double frictionOverSlip(double slip, double viscosity) {
  constexpr double distance = 1.0 / 3;
  return 2 * (viscosity + eddyViscosity(slip / distance)) / distance;
}

}  // namespace

Rotor::Rotor(const Domain& domain, double viscosity, std::vector<Marker> markers)
    : domain_(domain), viscosity_(viscosity), markers_(std::move(markers)), placed_(markers_.size()) {
  forced_.firstOfColumn.assign(domain.columns().size(), Domain::none);
}

int Rotor::forcedCell(int column, int z) {
  int& first = forced_.firstOfColumn[column];
  for (int cell = first; cell != Domain::none; cell = forced_.cells[cell].next) {
    if (forced_.cells[cell].z == z) return cell;
  }
  if (first == Domain::none) forced_.columns.push_back(column);
  forced_.cells.push_back({z, first});
  crowding_.emplace_back();
  return first = static_cast<int>(forced_.cells.size()) - 1;
}

void Rotor::place(double angle) {
  for (const int column : forced_.columns) forced_.firstOfColumn[column] = Domain::none;
  forced_.columns.clear();
  forced_.cells.clear();
  crowding_.clear();
  const double cosine = std::cos(angle);
  const double sine = std::sin(angle);
  for (std::size_t i = 0; i < markers_.size(); ++i) {
    Placed& placed = placed_[i];
    Marker& marker = placed.marker;
    marker = {markers_[i].place.turned(cosine, sine), markers_[i].normal.turned(cosine, sine), markers_[i].area};
    const Point index = marker.place + Point{domain_.axis(), domain_.axis(), -0.5};
    const int x = static_cast<int>(index.x);
    const int y = static_cast<int>(index.y);
    const int z = std::clamp(static_cast<int>(index.z), 0, domain_.height() - 2);
    const Point beyond{index.x - x, index.y - y, std::clamp(index.z - z, 0.0, 1.0)};
    const Point facing = magnitudes(marker.normal);
    for (int corner = 0; corner < 8; ++corner) {
      const int east = corner / 4;
      const int north = corner / 2 % 2;
      const int up = corner % 2;
      const int column = domain_.columnAt(x + east, y + north);
      if (column == Domain::none) throw std::invalid_argument("a turning surface touches the wall");
      const int cell = placed.cells[corner] = forcedCell(column, z + up);
      placed.weights[corner] =
          static_cast<float>((east == 1 ? beyond.x : 1 - beyond.x) * (north == 1 ? beyond.y : 1 - beyond.y) *
                             (up == 1 ? beyond.z : 1 - beyond.z));
      const double area = placed.weights[corner] * marker.area;
      crowding_[cell].area += area;
      crowding_[cell].facing += facing * area;
    }
  }
}

/// A stress F on this marker and its neighbours changes the velocity here by F · crowding, which allows for the
/// spreading without iterating. The flow through the surface is stopped by the end of the step. Friction acts on the
/// slip in the middle of it.
Point Rotor::forceAt(const Placed& placed, double speed) const {
  const Marker& marker = placed.marker;
  Point slip{-speed * marker.place.y, speed * marker.place.x, 0};
  double density = 0;
  Crowding crowding;
  for (int corner = 0; corner < 8; ++corner) {
    const int cell = placed.cells[corner];
    const double weight = placed.weights[corner];
    slip += forced_.cells[cell].velocity * -weight;
    density += weight * forced_.cells[cell].density;
    crowding.area += weight * crowding_[cell].area;
    crowding.facing += crowding_[cell].facing * weight;
  }
  const Point through = marker.normal * slip.dot(marker.normal);
  const Point along = slip - through;
  const double friction = frictionOverSlip(std::sqrt(along.dot(along)), viscosity_);
  return (through * (1 / crowding.facing.dot(magnitudes(marker.normal))) +
          along * (friction / (1 + friction * crowding.area / 2))) *
         (density * marker.area);
}

Rotor::Effort Rotor::push(Flow& flow, double angle, double speed) {
  place(angle);
  flow.sense(forced_);
  Effort effort;
  for (const Placed& placed : placed_) {
    const Point force = forceAt(placed, speed);
    effort.torque += placed.marker.place.x * force.y - placed.marker.place.y * force.x;
    for (int corner = 0; corner < 8; ++corner)
      forced_.cells[placed.cells[corner]].force += force * placed.weights[corner];
  }
  for (const ForcedCells::Cell& cell : forced_.cells)
    effort.work += cell.force.dot(cell.velocity + cell.force * (0.5 / cell.density));
  return effort;
}

}  // namespace gibbsflow::lattice
