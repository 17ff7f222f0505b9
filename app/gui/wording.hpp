#pragma once

#include <QString>
#include <string_view>

#include "core/model/parameters/display_units.hpp"
#include "core/model/parameters/field.hpp"

namespace gibbsflow::gui {

/// A message of the engine's with names in place of keys: "White–Bateman" for white_bateman, and "T1 A/C" for T1.a_c.
/// What it quotes stays as it is, since that is what was typed or is to be typed.
QString humanText(std::string_view text);

/// "from 32 to 572 °F"; empty if any number will do.
QString rangeText(const Field& field, const DisplayUnits& units);

}  // namespace gibbsflow::gui
