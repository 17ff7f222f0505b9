#pragma once

#include <string>

#include "core/model/flowsheet/tag.hpp"

namespace gibbsflow {

/// "Slurry mass flow" for a stream's mass, "d50", "A/C".
std::string humanName(const StreamQuery& query);

/// "T1 volume", "product passing 45 µm". The user's own name stays as it is.
std::string humanName(const Tag& tag);
/// The same from the text alone, for a tag that is not looked up.
std::string humanTag(std::string_view tag);

}  // namespace gibbsflow
