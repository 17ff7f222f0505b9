#pragma once

#include <map>
#include <vector>

#include "core/import/sizes/block.hpp"

namespace gibbsflow::sizes {

/// Whether a run of sizes takes up where another ended, perhaps repeating its last edge.
bool continues(const std::vector<SizeLabel>& first, const std::vector<SizeLabel>& second, bool rising);

/// Makes one block of the parts of a table that was wrapped into several columns or pages.
std::vector<Block> joinWrapped(std::map<std::size_t, Block> parts);

}  // namespace gibbsflow::sizes
