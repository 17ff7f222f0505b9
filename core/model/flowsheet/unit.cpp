#include "core/model/flowsheet/unit.hpp"

#include "core/base/stop.hpp"
#include "core/model/flowsheet/hold_up.hpp"
#include "core/model/flowsheet/tangent.hpp"

namespace gibbsflow {

std::optional<double> UnitReport::find(std::string_view key) const {
  for (const Entry& entry : results) {
    if (entry.key == key) return entry.value;
  }
  return std::nullopt;
}

std::vector<Matrix> Unit::linearise(const Inlet& inlet, std::span<const Stream> outlets, const Matrix& change) const {
  const std::size_t rows = tangent::rowCount(inlet.stream);
  std::vector<Matrix> responses(outlets.size(), Matrix(rows, change.columns()));
  Matrix base(outlets.size(), rows);
  for (std::size_t k = 0; k < outlets.size(); ++k) tangent::pack(outlets[k], base.row(k));

  const std::vector<double> steps = tangent::differenceSteps(inlet, grid(), change);
  std::vector<Stream> movedOutlets(outlets.begin(), outlets.end());
  std::vector<double> values(rows);
  Inlet moved;
  for (std::size_t column = 0; column < steps.size(); ++column) {
    if (steps[column] == 0) continue;
    stopIfAsked();
    moved = inlet;
    tangent::advance(moved, change, column, steps[column]);
    run(moved, movedOutlets);
    const double perStep = 1 / steps[column];
    for (std::size_t k = 0; k < outlets.size(); ++k) {
      tangent::pack(movedOutlets[k], values);
      for (std::size_t row = 0; row < rows; ++row) responses[k](row, column) = (values[row] - base(k, row)) * perStep;
    }
  }
  return responses;
}

std::unique_ptr<HoldUp> Unit::holdUp() const {
  return nullptr;
}

const UnitType* findType(const Registry& registry, std::string_view name) {
  for (const UnitType& type : registry) {
    if (type.name == name) return &type;
  }
  return nullptr;
}

}  // namespace gibbsflow
