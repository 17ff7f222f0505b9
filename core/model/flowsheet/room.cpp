#include <fmt/core.h>

#include "core/base/memory.hpp"
#include "core/base/system.hpp"
#include "core/model/flowsheet/builder.hpp"

namespace gibbsflow {

// What a model takes depends on its type and its laws, so a sample of the units is built and weighed.
bool FlowsheetBuilder::checkRoom() {
  constexpr double fieldBytes = 100e3;  // these two bound any one unit
  constexpr double tablesOfPairs = 4;
  constexpr std::size_t fewUnits = 32;  // which are as quick to build as to sample

  const std::vector<Member>& units = project_->entries(Section::units);
  if (units.size() <= fewUnits) return true;
  const std::vector<Message> before = sheet_.messages_;
  readSettings();
  const auto count = static_cast<double>(units.size());
  const auto cells = static_cast<double>(sheet_.grid_.cellCount());
  const auto shortfall = memoryShortfall(count * (fieldBytes + tablesOfPairs * cells * cells * sizeof(double)), [&] {
    for (const Member& preset : project_->entries(Section::presets)) {
      if (owns(preset, Section::presets)) presets_[preset.key] = &preset.value;
    }
    const std::vector<std::size_t> sample = spreadSample(units.size());
    const auto heapBefore = static_cast<double>(os::heapInUse());
    for (const std::size_t index : sample) {
      if (owns(units[index], Section::units)) readUnit(units[index]);
    }
    return (static_cast<double>(os::heapInUse()) - heapBefore) * count / static_cast<double>(sample.size());
  });
  sheet_.messages_ = before;
  sheet_.units_.clear();
  presetUsers_.clear();
  if (!shortfall) return true;
  sheet_.entries_.clear();
  refuse("units", {},
         fmt::format("this project, with {} units on {} size cells, {}: lower size_grid.refine, or split the project",
                     units.size(), cells, *shortfall));
  return false;
}

}  // namespace gibbsflow
