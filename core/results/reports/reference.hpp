#pragma once

#include "core/model/flowsheet/unit.hpp"

// Descriptions of the project format, made from the declarations.
namespace gibbsflow {

/// Every parameter and result, as Markdown.
std::string parameterReference(const Registry& registry);

/// A JSON Schema for editors. It knows keys, kinds and ranges; rules between values are left to checking.
Value projectSchema(const Registry& registry);

}  // namespace gibbsflow
