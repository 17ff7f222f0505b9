#include "core/model/flowsheet/percentile_notes.hpp"

#include <fmt/core.h>

namespace gibbsflow {

std::vector<Message> notesOnPercentiles(std::span<const Tag> tags) {
  std::vector<Message> notes;
  for (const Tag& tag : tags) {
    if (tag.query.property == nullptr || !(tag.text.ends_with(".d43") || tag.text.ends_with(".d32"))) continue;
    notes.push_back({Severity::notice, tag.text,
                     fmt::format("this is the size that {} % of the mass is finer than; the mean D[4,3] is mean_size, "
                                 "and D[3,2] is sauter_size",
                                 tag.query.number)});
  }
  return notes;
}

}  // namespace gibbsflow
