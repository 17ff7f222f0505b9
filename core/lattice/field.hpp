#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace gibbsflow::lattice {

/// The floats in the widest vector register, which are also those in a cache line.
inline constexpr int widestVector = 16;
inline constexpr int tallestColumn = 4096;

/// Columns of floats. Each starts on a cache line, and has at least one spare float before it and one after.
class Field {
 public:
  Field(std::size_t columns, int height, float value = 0);
  Field(Field&&) = default;
  Field& operator=(Field&&) = default;

  static std::size_t strideFor(int height) { return (height + 2 + widestVector - 1) / widestVector * widestVector; }

  float* operator[](std::size_t column) { return values_.data() + column * stride_; }
  const float* operator[](std::size_t column) const { return values_.data() + column * stride_; }
  std::span<float> values() { return values_; }

 private:
  std::size_t stride_;
  std::vector<float> storage_;
  std::span<float> values_;
};

}  // namespace gibbsflow::lattice
