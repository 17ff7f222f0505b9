#pragma once

#include <string_view>

namespace gibbsflow {

std::string_view version();

}  // namespace gibbsflow
