#include "core/lattice/flow.hpp"

#include <algorithm>

#include "core/lattice/archive.hpp"

namespace gibbsflow::lattice {
namespace {

constexpr std::size_t columnsAtOnce = 64;
constexpr std::size_t linksAtOnce = 4096;

constexpr std::array<int, directionCount> mirrors = [] {
  std::array<int, directionCount> table{};
  for (int q = 0; q < directionCount; ++q) table[q] = mirrored(q);
  return table;
}();

Field fieldOver(const Domain& domain) {
  return {domain.columns().size(), domain.height()};
}

/// A force shifts the velocity about which the populations are built, and leaves their central moments as they are.
/// The velocity of the step is that after half of it.
void applyHalfOfForce(const ForcedCells& forced, int first, Moments& moments) {
  for (int i = first; i != Domain::none; i = forced.cells[i].next) {
    const ForcedCells::Cell& cell = forced.cells[i];
    const Point change = cell.force * (0.5 / cell.density);
    moments[Moments::ux][cell.z] += static_cast<float>(change.x);
    moments[Moments::uy][cell.z] += static_cast<float>(change.y);
    moments[Moments::uz][cell.z] += static_cast<float>(change.z);
  }
}

}  // namespace

Motion::Motion(const Domain& domain)
    : velocity{fieldOver(domain), fieldOver(domain), fieldOver(domain)}, strain(fieldOver(domain)) {}

Flow::Flow(const Domain& domain, double viscosity, const Kernels& kernels, Crew& crew)
    : domain_(domain),
      viscosity_(static_cast<float>(viscosity)),
      kernels_(kernels),
      crew_(crew),
      populations_(domain.columns().size() * directionCount, domain.height()),
      motion_(domain),
      energies_(domain.columns().size()) {
  for (int member = 0; member < crew.size(); ++member) scratch_.emplace_back(domain.height());
}

void Flow::start(const std::function<Start(const Point&)>& at) {
  odd_ = false;
  for (int index = 0; index < std::ssize(domain_.columns()); ++index) {
    const Domain::Column& column = domain_.columns()[index];
    Moments& moments = scratch_[0];
    for (int row = 0; row < Moments::rowCount; ++row) std::fill_n(moments[row], domain_.height(), 0.0F);
    for (int z = column.floor; z < domain_.height(); ++z) {
      const Start state = at(domain_.centre(column, z));
      moments[Moments::excess][z] = static_cast<float>(3 * state.pressure);
      moments[Moments::ux][z] = static_cast<float>(state.velocity.x);
      moments[Moments::uy][z] = static_cast<float>(state.velocity.y);
      moments[Moments::uz][z] = static_cast<float>(state.velocity.z);
    }
    Slots reversed;
    for (int q = 0; q < directionCount; ++q) reversed[q] = own(index, opposite(q));
    kernels_.scatter(reversed, reversed, moments);
  }
}

void Flow::startFrom(Flow& coarse, double pace) {
  const Domain& from = coarse.domain_;
  std::vector<Field> fields;  // the rows from excess to uz
  for (int row = 0; row <= Moments::uz; ++row) fields.push_back(fieldOver(from));
  for (int column = 0; column < std::ssize(from.columns()); ++column) {
    Moments& moments = coarse.scratch_[0];
    const Slots slots = coarse.slotsOf(column);
    coarse.forEachEnd(column, slots, [](float& spare, float real) { spare = real; });
    kernels_.gather(slots, slots, 0, from.height(), moments);
    for (int row = 0; row <= Moments::uz; ++row) std::copy_n(moments[row], from.height(), fields[row][column]);
  }
  const double shrink = static_cast<double>(from.width()) / domain_.width();
  start([&](const Point& place) {
    const Point index = place * shrink + Point{from.axis(), from.axis(), -0.5};
    Start sum;
    double weights = 0;
    for (int corner = 0; corner < 8; ++corner) {
      const int x = static_cast<int>(std::floor(index.x)) + corner / 4;
      const int y = static_cast<int>(std::floor(index.y)) + corner / 2 % 2;
      const int z = static_cast<int>(std::floor(index.z)) + corner % 2;
      const int column = from.columnAt(x, y);
      if (column == Domain::none || z < from.columns()[column].floor || z >= from.height()) continue;
      const double weight = (1 - std::abs(index.x - x)) * (1 - std::abs(index.y - y)) * (1 - std::abs(index.z - z));
      const auto read = [&](Moments::Row row) { return weight * fields[row][column][z]; };
      sum.velocity += Point{read(Moments::ux), read(Moments::uy), read(Moments::uz)};
      sum.pressure += read(Moments::excess) / 3;
      weights += weight;
    }
    return weights > 0 ? Start{sum.velocity * (pace / weights), sum.pressure * pace * pace / weights} : Start{};
  });
}

Slots Flow::slotsOf(int column) {
  Slots slots;
  const Domain::Column& here = domain_.columns()[column];
#pragma GCC unroll 19
  for (int q = 0; q < directionCount; ++q) {
    // With a wall in the way, what the cell sent the other way comes back.
    const int from = odd_ ? here.neighbour(directions[opposite(q)]) : Domain::none;
    slots[q] = from == Domain::none ? own(column, q) : own(from, opposite(q)) - directions[q].z;
  }
  return slots;
}

/// In an odd step the lowest and the highest cell reach one float past the end of a neighbour. This visits each such
/// spare float, with the population that it stands in for. No other column touches either.
template <typename Visit>
void Flow::forEachEnd(int column, const Slots& slots, Visit visit) {
  if (!odd_) return;
  const Domain::Column& here = domain_.columns()[column];
  const int top = domain_.height() - 1;
#pragma GCC unroll 19
  for (int q = 0; q < directionCount; ++q) {
    const int from = here.neighbour(directions[opposite(q)]);
    if (directions[q].z == 0 || from == Domain::none) continue;
    if (directions[q].z > 0) {
      visit(slots[q][0], domain_.periodic() ? own(from, opposite(q))[top] : own(column, q)[0]);
    } else {
      visit(slots[q][top], domain_.periodic() ? own(from, opposite(q))[0] : own(from, mirrors[opposite(q)])[top]);
    }
  }
}

void Flow::sense(ForcedCells& forced) {
  crew_.share(forced.columns.size(), columnsAtOnce, [&](std::size_t begin, std::size_t end, int member) {
    Moments& moments = scratch_[member];
    for (std::size_t i = begin; i < end; ++i) {
      const int column = forced.columns[i];
      const int first = forced.firstOfColumn[column];
      int lowest = domain_.height();
      int highest = 0;
      for (int cell = first; cell != Domain::none; cell = forced.cells[cell].next) {
        lowest = std::min(lowest, forced.cells[cell].z);
        highest = std::max(highest, forced.cells[cell].z);
      }
      const Slots slots = slotsOf(column);
      if (lowest == 0 || highest == domain_.height() - 1)
        forEachEnd(column, slots, [](float& spare, float real) { spare = real; });
      kernels_.gather(slots, slots, lowest, highest + 1, moments);
      for (int index = first; index != Domain::none; index = forced.cells[index].next) {
        ForcedCells::Cell& cell = forced.cells[index];
        const auto read = [&](Moments::Row row) { return moments[row][cell.z]; };
        cell.density = 1.0 + read(Moments::excess);
        cell.velocity = {read(Moments::ux), read(Moments::uy), read(Moments::uz)};
      }
    }
  });
}

void Flow::step(Record record, const ForcedCells& forced) {
  crew_.share(domain_.columns().size(), columnsAtOnce, [&](std::size_t begin, std::size_t end, int member) {
    Slots ahead = slotsOf(static_cast<int>(begin));
    for (std::size_t column = begin; column < end; ++column) {
      const Slots slots = ahead;
      if (column + 1 < end) ahead = slotsOf(static_cast<int>(column + 1));
      update(static_cast<int>(column), slots, ahead, record, forced, scratch_[member]);
    }
  });
  bounceAtCutLinks();
  odd_ = !odd_;
}

void Flow::update(int column, const Slots& slots, const Slots& ahead, Record record, const ForcedCells& forced,
                  Moments& moments) {
  const int firstForced = forced.cells.empty() ? Domain::none : forced.firstOfColumn[column];
  forEachEnd(column, slots, [](float& spare, float real) { spare = real; });
  kernels_.gather(slots, ahead, 0, domain_.height(), moments);
  kernels_.relax(ahead, viscosity_, moments);
  if (record == Record::energy) kernels_.audit(slots, moments);
  applyHalfOfForce(forced, firstForced, moments);
  if (record != Record::nothing) note(column, record, moments);
  applyHalfOfForce(forced, firstForced, moments);
  kernels_.scatter(slots, ahead, moments);
  forEachEnd(column, slots, [](float spare, float& real) { real = spare; });
}

void Flow::note(int column, Record record, const Moments& moments) {
  const int height = domain_.height();
  for (int axis = 0; axis < 3; ++axis) std::copy_n(moments[Moments::ux + axis], height, motion_.velocity[axis][column]);
  std::copy_n(moments[Moments::strain], height, motion_.strain[column]);
  if (record != Record::energy) return;
  const float* ux = moments[Moments::ux];
  const float* uy = moments[Moments::uy];
  const float* uz = moments[Moments::uz];
  const float* lost = moments[Moments::taken];
  float squares = 0;
  float taken = 0;
#pragma omp simd reduction(+ : squares, taken)
  for (int z = 0; z < height; ++z) {
    squares += ux[z] * ux[z] + uy[z] * uy[z] + uz[z] * uz[z];
    taken += lost[z];
  }
  energies_[column] = {squares / 2, taken};
}

/// The two populations that have just crossed a cut link lie in the same two places after either kind of step.
/// Exchanging them sends each back where it came from.
void Flow::bounceAtCutLinks() {
  crew_.share(domain_.cutLinks().size(), linksAtOnce, [this](std::size_t begin, std::size_t end, int /*member*/) {
    for (const Domain::CutLink& link : domain_.cutLinks().subspan(begin, end - begin)) {
      const Direction& way = directions[link.direction];
      std::swap(own(link.column, opposite(link.direction))[link.z],
                own(domain_.columns()[link.column].neighbour(way), link.direction)[link.z + way.z]);
    }
  });
}

Flow::Energy Flow::energy() const {
  Energy sum;
  for (const Energy& column : energies_) sum = {sum.kinetic + column.kinetic, sum.taken + column.taken};
  return sum;
}

void Flow::keep(Archive& archive) {
  archive.value(odd_);
  archive.values(populations_.values());
  for (Field& component : motion_.velocity) archive.values(component.values());
  archive.values(motion_.strain.values());
}

}  // namespace gibbsflow::lattice
