#pragma once

#include "core/model/flowsheet/flowsheet.hpp"

namespace gibbsflow {

/// One message for each liquor law that a state uses outside its range, with the place. The viscosity counts only
/// where a unit, a formula or a controller depends on it. `streams` and `reports` follow the flowsheet's.
std::vector<Message> doubtsOfLiquorLaws(const Flowsheet& flowsheet, std::span<const Stream> streams,
                                        std::span<const UnitReport> reports);

/// What those leave to be said of the viscosity once these tags are asked for.
std::vector<Message> doubtsOfAskedViscosity(const Flowsheet& flowsheet, std::span<const Stream> streams,
                                            std::span<const UnitReport> reports, std::span<const Tag> asked);

}  // namespace gibbsflow
