#pragma once

#include <string>
#include <vector>

#include "core/base/messages/message.hpp"

namespace gibbsflow {

/// The text of a user's file, for pointing at a place in it.
class SourceText {
 public:
  SourceText(std::string fileName, std::string text);

  const std::string& fileName() const { return fileName_; }
  const std::string& text() const { return text_; }
  Place placeAt(std::size_t offset) const;

 private:
  std::string fileName_;
  std::string text_;
  std::vector<std::size_t> lineStarts_;
};

}  // namespace gibbsflow
