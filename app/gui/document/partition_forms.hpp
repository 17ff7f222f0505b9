#pragma once

#include "core/model/flowsheet/flowsheet.hpp"

namespace gibbsflow::gui {

/// What another law of partition needs to keep the curve of the flowsheet's one unit: a table of it, a survey that it
/// would give, or its cut size. None if the unit is faulty, or its own parameters carry over. `name` is the unit or its
/// preset.
std::optional<Value> partitionAs(const Flowsheet& flowsheet, const std::string& name, const std::string& law);

}  // namespace gibbsflow::gui
