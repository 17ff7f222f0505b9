#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "app/gui/canvas/geometry/plane.hpp"

namespace gibbsflow::gui::pfd {

/// Boxes on the sheet, indexed by place.
class Space {
 public:
  void add(const QRectF& box);
  void add(const Route& route, double halfWidth);
  bool isFree(const QRectF& box) const;
  bool isFree(const Route& route, double halfWidth) const;

 private:
  std::unordered_map<std::int64_t, std::vector<QRectF>> buckets_;
};

}  // namespace gibbsflow::gui::pfd
