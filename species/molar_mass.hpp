#pragma once

#include <string_view>

namespace gibbsflow {

/// g/mol, of a component by its name or formula, or of any chemical formula such as "Ca(OH)2" or "Na2CO3.10H2O".
/// Throws std::invalid_argument with the reason.
double molarMassOf(std::string_view formula);

}  // namespace gibbsflow
