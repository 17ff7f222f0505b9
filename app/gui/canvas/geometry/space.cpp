#include "app/gui/canvas/geometry/space.hpp"

#include <algorithm>
#include <cmath>

namespace gibbsflow::gui::pfd {
namespace {

/// Whether `visit` holds for the key of every bucket that the box touches.
template <typename Visit>
bool allBuckets(const QRectF& box, Visit visit) {
  constexpr double bucketSize = 160;
  constexpr std::int64_t rowLength = std::int64_t{1} << 24;
  const auto index = [](double length) { return static_cast<std::int64_t>(std::floor(length / bucketSize)); };
  for (std::int64_t row = index(box.top()); row <= index(box.bottom()); ++row) {
    for (std::int64_t column = index(box.left()); column <= index(box.right()); ++column) {
      if (!visit(row * rowLength + column)) return false;
    }
  }
  return true;
}

}  // namespace

void Space::add(const QRectF& box) {
  if (box.isEmpty()) return;
  allBuckets(box, [&](std::int64_t key) {
    buckets_[key].push_back(box);
    return true;
  });
}

void Space::add(const Route& route, double halfWidth) {
  for (qsizetype i = 0; i + 1 < route.size(); ++i) add(boxAround(route[i], route[i + 1], halfWidth));
}

bool Space::isFree(const QRectF& box) const {
  return box.isEmpty() || allBuckets(box, [&](std::int64_t key) {
           const auto bucket = buckets_.find(key);
           return bucket == buckets_.end() ||
                  std::ranges::none_of(bucket->second, [&box](const QRectF& other) { return other.intersects(box); });
         });
}

bool Space::isFree(const Route& route, double halfWidth) const {
  for (qsizetype i = 0; i + 1 < route.size(); ++i) {
    if (!isFree(boxAround(route[i], route[i + 1], halfWidth))) return false;
  }
  return true;
}

}  // namespace gibbsflow::gui::pfd
