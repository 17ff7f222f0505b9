#include "core/lattice/field.hpp"

#include <memory>

#include "core/base/huge_pages.hpp"

namespace gibbsflow::lattice {

Field::Field(std::size_t columns, int height, float value) : stride_(strideFor(height)) {
  const std::size_t count = columns * stride_ + 2 * widestVector;
  std::size_t room = count * sizeof(float);
  storage_.reserve(count);
  // A step visits so many pages that looking up small ones would take much of its time.
  os::preferHugePages(storage_.data(), room);
  storage_.assign(count, value);
  void* start = storage_.data() + 1;
  values_ = {static_cast<float*>(std::align(widestVector * sizeof(float), 0, start, room)), columns * stride_};
}

}  // namespace gibbsflow::lattice
