#pragma once

#include <random>

#include "tests/support/solving.hpp"

namespace gibbsflow::testing {

/// A plausible precipitation area, the same for the same seed: 4 to 40 tanks in one or two rows, one to three
/// classification stages, 10–50 % drawn as product, any kernel and collision form, kinetic factors over two decades,
/// and perhaps heat balances, bound soda, attrition and a controller. What it makes is the stream "product".
/// From `firstEquippedPlant` on, each has been through `withEquipment`.
Project generatedPlant(unsigned seed);
inline constexpr unsigned firstEquippedPlant = 100001;
/// Adds some of: other liquor laws, solids retention, a tank off line, exchangers against water or spent liquor,
/// a fish-hook or a surveyed cyclone, and a fine seed pinned by `resize`.
Project withEquipment(Project plant, unsigned seed);
Project withoutController(Project plant);

/// The standard distributions differ between libraries, and the engine's own numbers do not.
inline double drawBetween(std::mt19937& random, double low, double high) {
  return low + (high - low) * (static_cast<double>(random()) / 0x1p32);
}

/// The `partition` that a laboratory's sieves would give for the cyclone of a `oneUnit` project.
Value surveyOf(const Solution& cyclone, std::string_view curve, const std::vector<double>& sizes, int decimals);

/// The sample circuit's row with this many tanks of the same total volume.
Project rowOfTanks(int tanks);

/// A counter-current cascade of mixers and screens on 30 bins, and the exact flow of its stream "product".
Project screenCascade(int stages);
double exactCascadeProduct(int stages);

enum class Verdict { solved, washout, buildsUp, controllerLimit, wrong };

struct Audit {
  Verdict verdict = Verdict::wrong;
  std::string reason;  ///< why it is wrong
};

/// Judges the solve of a generated plant. A solution must balance and have no negative cell, and a diagnosis
/// must be confirmed by a route that does not rest on it.
Audit audit(const Project& plant, const Solution& solution);

}  // namespace gibbsflow::testing
