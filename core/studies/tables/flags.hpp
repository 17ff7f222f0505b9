#pragma once

#include <string>
#include <string_view>
#include <vector>

// The columns in which a historian or a laboratory says how far a value can be trusted.
namespace gibbsflow::flags {

enum class Quality { good, bad, unknown };

/// "Quality", "QC flag", "Valid", "Exclude".
bool isHeading(std::string_view heading);

/// Whether these cells are flags under any heading: all say good or bad, and some in just those words.
bool areFlags(const std::vector<std::string>& cells);

/// One to each cell. Where the words or codes are not known, the commonest is taken for good.
std::vector<Quality> qualitiesOf(std::string_view heading, const std::vector<std::string>& cells);

}  // namespace gibbsflow::flags
