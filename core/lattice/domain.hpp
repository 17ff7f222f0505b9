#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "core/lattice/point.hpp"
#include "core/lattice/stencil.hpp"

namespace gibbsflow::lattice {

/// The still walls. Every function may be left empty.
struct Outline {
  int width = 0;   ///< cells along x, and along y
  int height = 0;  ///< from widestVector to tallestColumn
  /// Whether opposite sides are joined. Otherwise the top is free to slip, and the other sides hold the liquid still.
  bool periodic = false;
  /// Whether the column of cells at this x and y exists.
  std::function<bool(const Point&)> inside;
  /// Whether a thin wall of the full height stands between two neighbouring columns.
  std::function<bool(const Point&, const Point&)> baffled;
  /// The height of the bottom at this x and y. The cells under it are sealed off.
  std::function<double(const Point&)> bottom;
  /// Whether any other thin wall lies between two neighbouring cells. It must not reach the top.
  std::function<bool(const Point&, const Point&)> walled;
};

/// The cells, as upright columns of equal height. Only those inside the outline are kept, and vector instructions run
/// along them, so neither the round wall nor the baffles cost anything.
class Domain {
 public:
  static constexpr int none = -1;

  struct Column {
    int x;  ///< from 0 to width − 1
    int y;
    int floor;                  ///< its lowest cell that holds liquid
    std::array<int, 9> around;  ///< see neighbour

    /// The column in this direction, or none if a wall is in the way.
    int neighbour(const Direction& to) const { return around[4 + to.x + 3 * to.y]; }
  };

  /// The way from a cell to a neighbour, where the bottom or a wall of less than the full height bars it.
  struct CutLink {
    int column;
    int z;
    int direction;  ///< an odd one, so that each link is listed once
  };

  explicit Domain(const Outline& outline);

  int width() const { return width_; }
  int height() const { return height_; }
  bool periodic() const { return periodic_; }
  std::span<const Column> columns() const { return columns_; }
  std::span<const CutLink> cutLinks() const { return cutLinks_; }
  /// The number of cells that hold liquid.
  double volume() const { return volume_; }

  /// The column at these indices, or none.
  int columnAt(int x, int y) const {
    return x < 0 || y < 0 || x >= width_ || y >= width_ ? none : index_[x + y * width_];
  }
  Point centre(const Column& column, int z) const { return {column.x - axis(), column.y - axis(), z + 0.5}; }
  /// The index, along x or y, at which the axis stands.
  double axis() const { return (width_ - 1) / 2.0; }

 private:
  void joinColumns(const Outline& outline);
  void cutLinks(const Outline& outline);

  int width_;
  int height_;
  bool periodic_;
  double volume_ = 0;
  std::vector<int> index_;
  std::vector<Column> columns_;
  std::vector<CutLink> cutLinks_;
};

}  // namespace gibbsflow::lattice
