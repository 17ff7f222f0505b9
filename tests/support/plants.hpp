#pragma once

#include "tests/support/solving.hpp"

namespace gibbsflow::testing {

/// A plausible precipitation area, the same for the same seed: 4 to 40 tanks in one or two rows, one to three
/// classification stages, 10–50 % drawn as product, any kernel and collision form, kinetic factors over two decades,
/// and perhaps heat balances, bound soda, attrition and a controller. What it makes is the stream "product".
Project generatedPlant(unsigned seed);
Project withoutController(Project plant);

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
