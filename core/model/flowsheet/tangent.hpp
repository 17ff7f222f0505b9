#pragma once

#include "core/base/numerics/matrix.hpp"
#include "species/size_grid.hpp"
#include "species/stream.hpp"

/// A stream as a vector of numbers. A tangent is a matrix with these rows, whose columns are small changes of it.
/// That of an Inlet with named inlets has these rows for each of them, one block under the other.
namespace gibbsflow::tangent {

// Rows 0 to 7 are the liquor's components.
inline constexpr std::size_t boundSoda = componentCount;
inline constexpr std::size_t temperature = componentCount + 1;
inline constexpr std::size_t heatCapacity = componentCount + 2;  ///< of an Inlet; zero for a plain stream
inline constexpr std::size_t firstCell = componentCount + 3;

inline std::size_t rowCount(const Stream& stream) {
  return firstCell + stream.cells.size();
}

void pack(const Stream& stream, std::span<double> values);
void unpack(std::span<const double> values, Stream& stream);

/// The size of a change in each row that would matter. For a cell that is the stream's mass or the mass of
/// as many particles as it has, whichever is less, because fines weigh nothing and decide everything.
std::vector<double> scales(const Inlet& inlet, const SizeGrid& grid);

/// For each column, the multiple of it that suits a finite difference; zero for a column of zeros.
std::vector<double> differenceSteps(const Inlet& inlet, const SizeGrid& grid, const Matrix& change);

/// Adds `step` times a column.
void advance(Stream& stream, const Matrix& change, std::size_t column, double step);
void advance(Inlet& inlet, const Matrix& change, std::size_t column, double step);

/// The change of a fixed share of the stream: flows are scaled, and the temperature is not.
Matrix shareOf(Matrix change, double share);

/// The change of the gibbsite flow in each column.
std::vector<double> sumOfCells(const Matrix& change);

/// How one stream's change reaches the inlet that it is mixed into.
class MixingSlope {
 public:
  MixingSlope(const Stream& stream, const Inlet& mixed, std::size_t streamCount);

  /// mixedChange += factor · slope · change
  void add(const Matrix& change, Matrix& mixedChange, double factor = 1) const;
  /// The same for a stream that is mixed with nothing, in place.
  void fillHeatCapacity(Matrix& change) const;

 private:
  std::vector<double> capacityChange(const Matrix& change) const;

  std::array<double, firstCell> capacityPerRow_{};  // ∂(m cp)/∂row; the cells' is that of the bound soda
  double perTemperature_;                           // ∂T_mixed/∂T
  double perCapacity_ = 0;                          // ∂T_mixed/∂(m cp)
};

}  // namespace gibbsflow::tangent
