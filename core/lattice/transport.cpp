#include "core/lattice/transport.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "core/lattice/archive.hpp"

namespace gibbsflow::lattice {
namespace {

constexpr std::size_t columnsAtOnce = 128;
constexpr std::size_t linesAtOnce = 4;

/// Asks memory for a column before it is needed, since a line along y jumps about.
void fetch(const float* column, int height) {
  for (int z = 0; z < height; z += widestVector) __builtin_prefetch(column + z);
}

}  // namespace

Transport::Transport(const Domain& domain, std::size_t counts, const Kernels& kernels, Crew& crew)
    : domain_(domain), kernels_(kernels), crew_(crew), carrier_(domain.columns().size(), domain.height(), 1) {
  const int height = domain.height();
  const std::size_t faces = domain.width() + 1;
  for (std::size_t count = 0; count < counts; ++count) lost_.emplace_back(domain.columns().size(), height);
  for (int member = 0; member < crew.size(); ++member)
    scratch_.push_back({{faces, height}, {faces, height}, {faces, height}, {1, height + 2 * widestVector}});
  findLines(0);
  findLines(1);
  findOpenings();
}

void Transport::findLines(int axis) {
  const std::span<const Domain::Column> columns = domain_.columns();
  const auto nextOf = [&](int column) {
    const int next = columns[column].neighbour(directions[alongAxis(axis)]);
    return next > column ? next : Domain::none;
  };
  std::vector<bool> taken(columns.size());
  for (int first = 0; first < std::ssize(columns); ++first) {
    if (taken[first]) continue;
    Line& line = lines_[axis].emplace_back();
    for (int column = first; column != Domain::none; column = nextOf(column)) {
      line.push_back(column);
      taken[column] = true;
    }
  }
}

void Transport::findOpenings() {
  std::map<std::vector<float>, int> known;
  for (int axis = 0; axis < 3; ++axis) {
    auto link = domain_.cutLinks().begin();
    for (int column = 0; column < std::ssize(domain_.columns()); ++column) {
      std::vector<float> pattern(Field::strideFor(domain_.height()));
      std::fill_n(pattern.begin(), domain_.height() - (axis == 2 ? 1 : 0), 1.0F);
      for (; link != domain_.cutLinks().end() && link->column == column; ++link) {
        if (link->direction == alongAxis(axis)) pattern[link->z] = 0;
      }
      const auto [entry, isNew] = known.try_emplace(pattern, static_cast<int>(patterns_.size()));
      if (isNew) patterns_.push_back(pattern);
      patternOf_[axis].push_back(entry->second);
    }
  }
}

void Transport::carry(const Motion& motion, double steps) {
  const float time = static_cast<float>(steps);
  for (int turn = 0; turn < 3; ++turn) {
    const int axis = reversed_ ? 2 - turn : turn;
    const Field& velocity = motion.velocity[axis];
    if (axis == 2) {
      crew_.share(domain_.columns().size(), columnsAtOnce, [&](std::size_t begin, std::size_t end, int member) {
        for (std::size_t i = begin; i < end; ++i) sweepColumn(static_cast<int>(i), velocity, time, scratch_[member]);
      });
    } else {
      crew_.share(lines_[axis].size(), linesAtOnce, [&](std::size_t begin, std::size_t end, int member) {
        for (std::size_t i = begin; i < end; ++i) sweepLine(lines_[axis][i], axis, velocity, time, scratch_[member]);
      });
    }
  }
  reversed_ = !reversed_;
}

/// Face i lies before column i of the line. Each column is moved as soon as no face needs its old values.
void Transport::sweepLine(const Line& line, int axis, const Field& velocity, float steps, Scratch& scratch) {
  constexpr int lookAhead = 4;
  const int height = domain_.height();
  const int length = static_cast<int>(line.size());
  const auto at = [&](int i) { return line[std::clamp(i, 0, length - 1)]; };
  for (const int wall : {0, length}) std::fill_n(scratch.flux[wall], Field::strideFor(height), 0.0F);
  for (int face = 1; face <= length; ++face) {
    fetch(velocity[at(face + lookAhead)], height);
    fetch(carrier_[at(face + lookAhead)], height);
    const int low = line[face - 1];
    if (face < length) {
      kernels_.crossFaces({velocity[low], velocity[line[face]]}, {carrier_[low], carrier_[line[face]]},
                          openings(axis, low), steps, height, {scratch.flux[face], scratch.reach[face]});
    }
    kernels_.moveCarrier({scratch.flux[face - 1], scratch.flux[face]}, height, carrier_[low]);
  }
  constexpr int ring = 3;  // faces whose values are in use at once
  for (Field& values : lost_) {
    for (int face = 1; face <= length + 1; ++face) {
      fetch(values[at(face + lookAhead)], height);
      if (face < length) {
        kernels_.faceValues({values[at(face - 2)], values[at(face - 1)], values[at(face)], values[at(face + 1)]},
                            scratch.reach[face], height, scratch.crossing[face % ring]);
      }
      if (const int i = face - 2; i >= 0) {
        kernels_.moveValues({scratch.flux[i], scratch.flux[i + 1]},
                            {scratch.crossing[i % ring], scratch.crossing[(i + 1) % ring]}, carrier_[line[i]], height,
                            values[line[i]]);
      }
    }
  }
}

/// Face z lies above cell z, and the spare float before the first stands for the bottom.
void Transport::sweepColumn(int column, const Field& velocity, float steps, Scratch& scratch) {
  const int height = domain_.height();
  float* flux = scratch.flux[0];
  float* crossing = scratch.crossing[0];
  float* padded = scratch.padded[0];
  // The faces under the top, so that no vector reaches into the next column.
  const int inner = height - 1;
  std::fill(flux + inner, flux + Field::strideFor(height), 0.0F);
  std::copy_n(carrier_[column] + 1, inner, padded);
  std::fill_n(padded + inner, widestVector, 1.0F);
  kernels_.crossFaces({velocity[column], velocity[column] + 1}, {carrier_[column], padded}, openings(2, column), steps,
                      inner, {flux, scratch.reach[0]});
  kernels_.moveCarrier({flux - 1, flux}, height, carrier_[column]);
  for (Field& values : lost_) {
    std::copy_n(values[column], height, padded);
    padded[-1] = padded[0];
    padded[height] = padded[height - 1];
    kernels_.faceValues({padded - 1, padded, padded + 1, padded + 2}, scratch.reach[0], inner, crossing);
    kernels_.moveValues({flux - 1, flux}, {crossing - 1, crossing}, carrier_[column], height, values[column]);
  }
}

void Transport::join(std::size_t count, const Motion& motion, std::span<const float> rates) {
  crew_.share(domain_.columns().size(), columnsAtOnce, [&](std::size_t begin, std::size_t end, int /*member*/) {
    for (std::size_t column = begin; column < end; ++column)
      kernels_.join(motion.strain[column], rates.data(), domain_.height(), lost_[count][column]);
  });
}

double Transport::meanLost(std::size_t count) const {
  std::vector<float> sums(domain_.columns().size());
  crew_.share(sums.size(), columnsAtOnce, [&](std::size_t begin, std::size_t end, int /*member*/) {
    for (std::size_t column = begin; column < end; ++column) {
      const float* carrier = carrier_[column];
      const float* values = lost_[count][column];
      const int floor = domain_.columns()[column].floor;
      const int height = domain_.height();
      float sum = 0;
#pragma omp simd reduction(+ : sum)
      for (int z = floor; z < height; ++z) sum += carrier[z] * values[z];
      sums[column] = sum;
    }
  });
  return std::accumulate(sums.begin(), sums.end(), 0.0) / domain_.volume();
}

void Transport::keep(Archive& archive) {
  archive.value(reversed_);
  archive.values(carrier_.values());
  for (Field& values : lost_) archive.values(values.values());
}

}  // namespace gibbsflow::lattice
