#pragma once

#include <string>
#include <string_view>

#include "core/model/parameters/field.hpp"

// What people read in place of keys. A declaration's own label wins; otherwise the name is made from its key.
namespace gibbsflow {

/// "Underflow solids" for underflow_solids, "A/C" for a_c, "Passing 45 µm" for passing_45.
std::string humanName(std::string_view key);
std::string humanName(const Field& field);
std::string humanName(const Choice& choice);

/// A name as it stands inside a phrase: "underflow solids", but still "A/C".
std::string inPhrase(std::string name);

/// The words for a path of keys: "agglomeration rate constant".
std::string humanPath(std::string_view path);

}  // namespace gibbsflow
