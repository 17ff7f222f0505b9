#pragma once

#include <cstddef>

namespace gibbsflow::os {

/// Asks for huge pages under a large block that has not been touched yet. Where there are none it does nothing.
void preferHugePages(void* block, std::size_t bytes);

}  // namespace gibbsflow::os
