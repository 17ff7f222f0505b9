#include "core/import/sizes/tare.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

namespace gibbsflow::sizes {
namespace {

constexpr double lightestContainer = 0.4;  // of the heaviest in a stack
constexpr double lightestSieve = 50;       // g
constexpr std::size_t fewestToShowSieves = 5;
constexpr double weighingError = 0.02;  // of the largest net mass
constexpr std::size_t mostColumnsApart = 2;

bool exceedsHundred(double value) {
  return value > 100 * (1 + roundingOfWhole);
}

/// The least and the most, over the sieves that were weighed.
struct Spread {
  double least = HUGE_VAL;
  double most = 0;

  void add(double value) {
    least = std::min(least, value);
    most = std::max(most, value);
  }
  /// Containers weigh much alike, where the classes of a sample do not.
  bool flat() const { return most > 0 && least > lightestContainer * most; }
};

struct Comparison {
  Spread lighter;
  Spread difference;
};

/// Per cents have no container. Without a heading to say so, they are what adds up to 100, or only rises or only
/// falls within it. Rows are samples, unless they are labelled gross or tare.
bool mayBeWeighed(const Block& block, const Amounts& amounts) {
  const Words& words = amounts.words;
  if (words.percent || words.cumulative || words.byNumber) return false;
  if (words.gross || words.tare) return true;
  if (block.view.across) return false;
  std::vector<double> values;
  for (const std::optional<double>& value : amounts.values) {
    if (value) values.push_back(*value);
  }
  const bool oneWay = std::ranges::is_sorted(values) || std::ranges::is_sorted(values, std::greater());
  const bool addsUp = std::abs(std::reduce(values.begin(), values.end()) / 100 - 1) <= roundingOfSum;
  return words.massUnit || std::ranges::any_of(values, exceedsHundred) || !(oneWay || addsUp);
}

/// Nothing unless `heavier` is at least `lighter` on every sieve.
std::optional<Comparison> compare(const Amounts& heavier, const Amounts& lighter) {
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

}  // namespace

std::vector<Weighing> findTares(const Block& block, std::vector<Amounts>& all) {
  std::vector<Weighing> weighings(all.size());
  std::vector<bool> settled;
  for (const Amounts& amounts : all) settled.push_back(!mayBeWeighed(block, amounts));
  const auto near = [&](std::size_t i) {
    return std::pair(i - std::min(i, mostColumnsApart), std::min(i + mostColumnsApart + 1, all.size()));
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
        const std::string names[] = {quotedHeading(*all[gross].series, block),
                                     quotedHeading(*all[other].series, block)};
        if (seekingTare && (all[other].words.tare || (lighter.flat() && !difference.flat() && difference.most > 0))) {
          const auto isNet = [&](const Amounts& net) {
            return isDifference(net, all[gross], all[other], weighingError * difference.most);
          };
          settled[gross] = settled[other] = weighings[other].holdsTare = true;
          weighings[gross].holdsTare = std::any_of(all.begin() + first, all.begin() + end, isNet);
          if (weighings[gross].holdsTare) break;
          for (std::size_t i = 0; i < all[gross].values.size(); ++i) {
            if (all[gross].values[i] > 0) *all[gross].values[i] -= all[other].values[i].value_or(0);
          }
          all[gross].words.massUnit = true;
          all[gross].total.reset();
          weighings[gross].note = {Severity::warning, "",
                                   fmt::format("the mass was assumed to be {} less the tare, {}", names[0], names[1])};
        } else if (!seekingTare && !lighter.flat() &&
                   (all[gross].words.gross || (difference.flat() && difference.least > lighter.most / 2))) {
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
    const bool heavyAndFlat = spread.flat() && spread.least > lightestSieve &&
                              all[i].values.size() >= fewestToShowSieves && exceedsHundred(spread.most);
    if (settled[i] || !(all[i].words.gross || all[i].words.tare || heavyAndFlat)) continue;
    weighings[i] = {
        all[i].words.gross || all[i].words.tare,
        Message{Severity::warning, "", quotedHeading(*all[i].series, block) + " may include the mass of a container"}};
  }
  return weighings;
}

}  // namespace gibbsflow::sizes
