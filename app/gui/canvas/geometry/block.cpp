#include "app/gui/canvas/geometry/block.hpp"

#include <algorithm>

namespace gibbsflow::gui::pfd {

void Block::attach(const Block& other, int shift, int bias) {
  std::vector<std::pair<double, double>> barred;  // ranges of further shifts
  for (const QRectF& box : other.boxes) {
    for (const QRectF& own : boxes) {
      if (box.left() >= own.right() || own.left() >= box.right()) continue;
      barred.emplace_back(own.top() - box.bottom() - shift, own.bottom() - box.top() - shift);
    }
  }
  const auto firstFree = [&barred] {
    std::ranges::sort(barred);
    int step = 0;
    for (const auto& [low, high] : barred) step = low < step && step < high ? roundedUp(high) : step;
    return step;
  };
  const int below = firstFree();
  for (auto& range : barred) range = {-range.second, -range.first};
  const int above = firstFree();
  shift += bias > 0 || (bias == 0 && below < above) ? below : -above;
  for (const auto& [unit, level] : other.levels) levels[unit] = level + shift;
  for (const QRectF& box : other.boxes) boxes.push_back(box.translated(0, shift));
}

}  // namespace gibbsflow::gui::pfd
