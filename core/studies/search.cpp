#include "core/studies/search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/messages/suggest.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/studies/settings.hpp"

namespace gibbsflow {
namespace {

Point presentPoint(const std::vector<Adjustment>& adjustments) {
  Point point;
  for (const Adjustment& each : adjustments) {
    const std::optional<double> value = presentValue(each.tag);
    point.push_back(value && *value >= each.low && *value <= each.high ? each.positionOf(*value) : 0.5);
  }
  return point;
}

/// The digits of `index` in this base, mirrored about the point: one coordinate of Halton's sequence.
double radicalInverse(std::size_t index, std::size_t base) {
  double value = 0;
  for (double weight = 1; index > 0; index /= base) {
    weight /= static_cast<double>(base);
    value += weight * static_cast<double>(index % base);
  }
  return value;
}

std::vector<std::size_t> firstPrimes(std::size_t count) {
  std::vector<std::size_t> primes;
  for (std::size_t n = 2; primes.size() < count; ++n) {
    if (std::ranges::none_of(primes, [n](std::size_t prime) { return n % prime == 0; })) primes.push_back(n);
  }
  return primes;
}

bool liesNear(const Point& a, const Point& b) {
  return std::ranges::equal(a, b, [](double x, double y) { return std::abs(x - y) < 0.15; });
}

}  // namespace

double Adjustment::valueAt(double position) const {
  if (position >= 1) return high;
  return logarithmic() ? low * std::pow(high / low, position) : low + (high - low) * position;
}

double Adjustment::positionOf(double value) const {
  return logarithmic() ? std::log(value / low) / std::log(high / low) : (value - low) / (high - low);
}

double Adjustment::stretch(double position) const {
  return logarithmic() ? valueAt(position) * std::log(high / low) : high - low;
}

Search::Search(std::vector<Adjustment> adjustments, Point start, double noise, Evaluate evaluate)
    : adjustments_(std::move(adjustments)), start_(std::move(start)), noise_(noise), evaluate_(std::move(evaluate)) {}

Search::Search(const std::vector<Adjustment>& adjustments, const Flowsheet& flowsheet, Evaluate evaluate)
    : Search(adjustments, presentPoint(adjustments), std::max(toleranceForSlopes(flowsheet), 1e-12),
             std::move(evaluate)) {}

void Search::solveAll(const std::vector<Point>& points) {
  std::vector<Point> fresh;
  std::vector<Row> rows;
  for (const Point& point : points) {
    if (known_.contains(point)) continue;
    fresh.push_back(point);
    Row& row = rows.emplace_back();
    for (std::size_t i = 0; i < point.size(); ++i) row.emplace_back(adjustments_[i].valueAt(point[i]));
  }
  if (fresh.empty()) return;
  std::vector<Response> responses = evaluate_(rows);
  for (std::size_t i = 0; i < fresh.size(); ++i) known_.emplace(fresh[i], std::move(responses[i]));
}

const Response& Search::at(const Point& point) {
  solveAll({point});
  return known_.at(point);
}

double Search::naturalStep(const Point& point, std::size_t parameter) const {
  const Adjustment& each = adjustments_[parameter];
  const double value = each.valueAt(point[parameter]);
  return std::clamp(std::abs(value) / each.stretch(point[parameter]), value == 0 ? 1e-2 : 1e-4, 1.0);
}

Matrix Search::slopes(const Point& point, Differences differences) {
  // These steps balance the error of the formula against the noise.
  const bool central = differences == Differences::central;
  const double relative = central ? std::cbrt(noise_) : std::sqrt(noise_);
  std::vector<Point> ahead(point.size(), point);
  std::vector<Point> behind(point.size(), point);
  for (std::size_t j = 0; j < point.size(); ++j) {
    const double step = std::copysign(relative * naturalStep(point, j), 0.5 - point[j]);
    ahead[j][j] += step;
    behind[j][j] = std::clamp(point[j] - step, 0.0, 1.0);
  }
  solveAll(ahead);
  if (central) solveAll(behind);

  Matrix result(at(point).values.size(), point.size());
  for (std::size_t j = 0; j < point.size(); ++j) {
    const bool hasAhead = at(ahead[j]).exists();
    const Point& to = hasAhead ? ahead[j] : point;
    const Point& from = (central || !hasAhead) && at(behind[j]).exists() ? behind[j] : point;
    const std::vector<double>& after = at(to).values;
    const std::vector<double>& before = at(from).values;
    const auto same = [this](double a, double b) { return std::abs(a - b) <= noise_ * std::abs(a); };
    if (std::ranges::equal(after, before, same)) continue;
    for (std::size_t i = 0; i < result.rows(); ++i) result(i, j) = (after[i] - before[i]) / (to[j] - from[j]);
  }
  return result;
}

void Search::explore(std::size_t count) {
  const std::vector<std::size_t> bases = firstPrimes(adjustments_.size());
  std::vector<Point> points(count);
  for (std::size_t i = 0; i < count; ++i) {
    for (const std::size_t base : bases) points[i].push_back(radicalInverse(i + 1, base));
  }
  std::ranges::sort(points);  // so that each starts from a neighbour
  solveAll(points);
}

void Search::exploreThoroughly() {
  const std::size_t size = adjustments_.size();
  explore(16 * size - 1);
  std::vector<Point> corners(size <= 5 ? std::size_t{1} << size : 0);
  for (std::size_t i = 0; i < corners.size(); ++i) {
    for (std::size_t j = 0; j < size; ++j) corners[i].push_back(static_cast<double>(i >> j & 1));
  }
  solveAll(corners);
}

bool Search::hasResponse() const {
  return std::ranges::any_of(known_, [](const auto& entry) { return entry.second.exists(); });
}

std::vector<Point> Search::best(const Merit& merit, std::size_t count) const {
  std::multimap<double, const Point*> ranked;
  for (const auto& [point, response] : known_) {
    if (response.exists()) ranked.emplace(merit(response.values), &point);
  }
  std::vector<Point> chosen;
  for (const auto& entry : ranked) {
    const Point& point = *entry.second;
    if (std::ranges::none_of(chosen, [&](const Point& other) { return liesNear(point, other); })) {
      chosen.push_back(point);
    }
    if (chosen.size() == count) break;
  }
  return chosen;
}

std::vector<Setting> Search::settingsAt(const Point& point) const {
  std::vector<Setting> settings;
  for (std::size_t i = 0; i < point.size(); ++i) {
    const Adjustment& each = adjustments_[i];
    settings.push_back({each.tag.text, std::clamp(roundToDigits(each.valueAt(point[i]), 12), each.low, each.high)});
  }
  return settings;
}

std::string Search::describe(const Point& point) const {
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < point.size(); ++i) {
    const Adjustment& each = adjustments_[i];
    parts.push_back(fmt::format("{} = {}", each.tag.text, formatQuantity(each.valueAt(point[i]), *each.tag.dimension)));
  }
  return listInWords(parts);
}

}  // namespace gibbsflow
