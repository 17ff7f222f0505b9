#pragma once

#include "core/base/messages/message.hpp"
#include "core/model/flowsheet/tag.hpp"

namespace gibbsflow {

/// A notice for each d43 and d32, which elsewhere are the names of mean sizes.
std::vector<Message> notesOnPercentiles(std::span<const Tag> tags);

}  // namespace gibbsflow
