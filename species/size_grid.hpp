#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace gibbsflow {

/// Sizes in µm. Users see bins that double in volume; the solver works on cells, `refine` to a bin.
/// All particles of a cell are spheres of its size, the geometric mean of its edges.
class SizeGrid {
 public:
  static constexpr double defaultMin = 1;
  static constexpr double defaultMax = 1024;
  static constexpr double defaultNucleus = 1.122462048309373;  ///< 2^(1/6)
  static constexpr int defaultRefine = 6;

  explicit SizeGrid(double min = defaultMin, double max = defaultMax, int refine = defaultRefine,
                    double nucleus = defaultNucleus);

  static std::size_t binsBetween(double min, double max);
  SizeGrid withRefine(int refine) const { return SizeGrid(min(), max(), refine, nucleus_); }

  std::size_t cellCount() const { return sizes_.size(); }
  std::size_t binCount() const { return cellCount() / refine_; }
  int refine() const { return refine_; }
  double min() const { return edges_.front(); }
  double max() const { return edges_.back(); }
  /// The size at which nuclei and fines are born: the one asked for, or the first bin's if that is under the grid.
  double nucleus() const { return nucleus_; }

  std::span<const double> edges() const { return edges_; }
  std::span<const double> sizes() const { return sizes_; }
  std::span<const double> particleMasses() const { return masses_; }  ///< t
  std::span<const double> particleAreas() const { return areas_; }    ///< m²
  std::vector<double> binEdges() const;
  /// The sums of `cells` over each bin.
  std::vector<double> binned(std::span<const double> cells) const;

  /// The share of a cell's width, in log size, that lies under `size`.
  double shareBelow(std::size_t cell, double size) const;

  /// What stands for one particle of any size: particles in `cell` and the next that have its mass.
  /// They also add up to one, unless the size lies beyond the first or the last cell's.
  struct Placement {
    std::size_t cell;
    double here;
    double next;
  };
  Placement place(double particleMass) const;
  /// The mass of one nucleus, t. It is held within the cells' sizes, so that a nucleus always counts as one.
  double nucleusMass() const;
  Placement placeNucleus() const { return place(nucleusMass()); }

  bool operator==(const SizeGrid& other) const {
    return min() == other.min() && cellCount() == other.cellCount() && refine_ == other.refine_;
  }

 private:
  int refine_;
  double nucleus_;
  std::vector<double> edges_;
  std::vector<double> sizes_;
  std::vector<double> masses_;
  std::vector<double> areas_;
};

/// Tonnes in a gibbsite sphere of this diameter in µm.
double particleMass(double size);

}  // namespace gibbsflow
