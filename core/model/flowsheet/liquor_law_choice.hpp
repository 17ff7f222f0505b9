#pragma once

#include "core/model/parameters/parameters.hpp"
#include "species/liquor_laws.hpp"

namespace gibbsflow {

/// Gives the value of a variable or parameter that the formula of `law` reads, or NaN while that is not known.
/// It gives nothing if the project has no such thing.
using ProjectConstant = std::function<std::optional<double>(std::string_view law, const std::string& tag)>;

LiquorLaws declareLiquorLaws(Parameters& in, const ProjectConstant& constant);

std::vector<Field> surveyLiquorLaws();

}  // namespace gibbsflow
