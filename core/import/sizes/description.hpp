#pragma once

#include <string>
#include <string_view>

namespace gibbsflow::sizes {

/// A heading, taken apart into what it says of its values and the name of their sample. Both are folded.
struct Description {
  std::string text;
  std::string name;
  bool explicitly = false;  ///< with %, a bracket, or words that no sample is called by
};

/// A word describes the values only in a heading without any unknown word, or within a phrase such as "% passing",
/// "cumulative mass" or "(g)". So "Tank G" and "Number 2 tank" are names, and say nothing. With `isName`, as under the
/// key "Sample", only such a phrase counts.
Description descriptionIn(std::string_view heading, bool isName = false);

/// "Sample", "Sample name" or "ID", before or over the names of samples.
bool isSampleKey(std::string_view text);

}  // namespace gibbsflow::sizes
