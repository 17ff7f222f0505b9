#pragma once

#include "core/model/flowsheet/unit.hpp"

namespace gibbsflow {

/// The equipment that comes with gibbsflow. A program may copy it and add its own types.
const Registry& standardUnits();

}  // namespace gibbsflow
