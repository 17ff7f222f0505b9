#pragma once

#include <cmath>

namespace gibbsflow::lattice {

/// A place or a vector. Places are in cells, from the middle of the domain's bottom, with z upward.
struct Point {
  double x = 0;
  double y = 0;
  double z = 0;

  Point operator+(const Point& other) const { return {x + other.x, y + other.y, z + other.z}; }
  Point operator-(const Point& other) const { return {x - other.x, y - other.y, z - other.z}; }
  Point operator*(double factor) const { return {factor * x, factor * y, factor * z}; }
  Point& operator+=(const Point& other) { return *this = *this + other; }
  double dot(const Point& other) const { return x * other.x + y * other.y + z * other.z; }
  /// The distance from the vertical axis.
  double radius() const { return std::sqrt(x * x + y * y); }
  /// Turned about the vertical axis, anticlockwise from above.
  Point turned(double cosine, double sine) const { return {cosine * x - sine * y, sine * x + cosine * y, z}; }
};

}  // namespace gibbsflow::lattice
