#include "core/import/sizes/tare.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/import/sizes/headings.hpp"

namespace gibbsflow::sizes {
namespace {

/// The least and the most, over the sieves that were weighed.
struct Spread {
  double least = HUGE_VAL;
  double most = 0;

  void add(double value) {
    least = std::min(least, value);
    most = std::max(most, value);
  }
  /// Containers weigh much alike, where the classes of a sample do not.
  bool flat() const { return most > 0 && least > 0.4 * most; }
};

struct Comparison {
  Spread lighter;
  Spread difference;
};

/// Nothing unless `heavier` is at least `lighter` on every sieve.
std::optional<Comparison> compare(const Amounts& heavier, const Amounts& lighter) {
  if (heavier.words.percent || lighter.words.percent || heavier.words.cumulative) return std::nullopt;
  Comparison comparison;
  for (std::size_t i = 0; i < heavier.values.size(); ++i) {
    if (!(heavier.values[i] > 0)) continue;
    const double light = lighter.values[i].value_or(0);
    if (light > *heavier.values[i]) return std::nullopt;
    comparison.lighter.add(light);
    comparison.difference.add(*heavier.values[i] - light);
  }
  return comparison;
}

bool isDifference(const Amounts& net, const Amounts& gross, const Amounts& tare, double tolerance) {
  for (std::size_t i = 0; i < net.values.size(); ++i) {
    const double difference = gross.values[i].value_or(0) - tare.values[i].value_or(0);
    if (std::abs(difference - net.values[i].value_or(0)) > tolerance) return false;
  }
  return true;
}

std::string labelOf(const Block& block, const Amounts& amounts) {
  const std::string heading = joined(amounts.series->heading);
  return heading.empty() ? block.view.nameOf(amounts.series->spots[0].lane) : '"' + heading + '"';
}

}  // namespace

std::vector<Weighing> findTares(const Block& block, std::vector<Amounts>& all) {
  std::vector<Weighing> weighings(all.size());
  std::vector<bool> settled(all.size());
  const auto near = [&](std::size_t i) {
    return std::pair(i - std::min<std::size_t>(i, 2), std::min(i + 3, all.size()));
  };
  for (const bool seekingTare : {true, false}) {
    for (std::size_t gross = 0; gross < all.size(); ++gross) {
      const auto [first, end] = near(gross);
      for (std::size_t other = first; other < end && !settled[gross]; ++other) {
        const auto comparison = other == gross || (settled[other] && !weighings[other].holdsTare)
                                    ? std::nullopt
                                    : compare(all[gross], all[other]);
        if (!comparison) continue;
        const Spread& lighter = comparison->lighter;
        const Spread& difference = comparison->difference;
        const std::string names[] = {labelOf(block, all[gross]), labelOf(block, all[other])};
        if (seekingTare && (all[other].words.tare || (lighter.flat() && !difference.flat() && difference.most > 0))) {
          const auto isNet = [&](const Amounts& net) {
            return isDifference(net, all[gross], all[other], 0.02 * difference.most);
          };
          settled[gross] = settled[other] = weighings[other].holdsTare = true;
          weighings[gross].holdsTare = std::any_of(all.begin() + first, all.begin() + end, isNet);
          if (weighings[gross].holdsTare) break;
          for (std::size_t i = 0; i < all[gross].values.size(); ++i) {
            if (all[gross].values[i] > 0) *all[gross].values[i] -= all[other].values[i].value_or(0);
          }
          all[gross].words.massUnit = true;
          weighings[gross].note = {Severity::warning, "",
                                   fmt::format("the mass was assumed to be {} less the tare, {}", names[0], names[1])};
        } else if (!seekingTare && !lighter.flat() &&
                   (all[gross].words.gross || (difference.flat() && difference.least > 0.5 * lighter.most))) {
          settled[gross] = weighings[gross].holdsTare = true;
          weighings[other].note = {Severity::warning, "",
                                   fmt::format("two columns could be the mass; {} was assumed to be net, and {} to "
                                               "include a container. --sample chooses",
                                               names[1], names[0])};
        }
      }
    }
  }
  for (std::size_t i = 0; i < all.size(); ++i) {
    Spread spread;
    for (const std::optional<double>& value : all[i].values) {
      if (value > 0) spread.add(*value);
    }
    const bool heavyAndFlat = spread.flat() && spread.least > 50 && all[i].values.size() >= 5 && spread.most > 100.5;
    if (settled[i] || all[i].words.percent || !(all[i].words.gross || all[i].words.tare || heavyAndFlat)) continue;
    weighings[i] = {all[i].words.gross || all[i].words.tare,
                    Message{Severity::warning, "", labelOf(block, all[i]) + " may include the mass of a container"}};
  }
  return weighings;
}

}  // namespace gibbsflow::sizes
