#pragma once

#include <memory>

#include "core/model/parameters/dimension.hpp"
#include "core/model/project/project.hpp"

// A variable is a number or a formula, or a group that also names its unit: {"value": "=…", "unit": "t/h"}.
namespace gibbsflow {

/// The number or formula, in either form.
const Value& valueOfVariable(const Value& entry);
std::string_view unitOfVariable(const Value& entry);

/// The dimension whose default unit this is. Any other unit is the user's own, and is only shown: the result then
/// refers to the text, which must outlive it.
std::shared_ptr<const Dimension> dimensionInUnit(std::string_view unit);

/// What is wrong with the group form, but for its value.
std::vector<Message> checkVariableGroup(const Member& entry, const Project& project);

}  // namespace gibbsflow
