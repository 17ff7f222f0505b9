#include "core/model/project/source_text.hpp"

#include <algorithm>

namespace gibbsflow {
namespace {

bool startsCharacter(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0) != 0x80;
}

}  // namespace

SourceText::SourceText(std::string fileName, std::string text)
    : fileName_(std::move(fileName)), text_(std::move(text)), lineStarts_{0} {
  for (std::size_t at = text_.find('\n'); at != std::string::npos; at = text_.find('\n', at + 1)) {
    lineStarts_.push_back(at + 1);
  }
}

Place SourceText::placeAt(std::size_t offset) const {
  offset = std::min(offset, text_.size());
  const auto next = std::upper_bound(lineStarts_.begin(), lineStarts_.end(), offset);
  const std::size_t lineStart = *(next - 1);
  const std::size_t lineEnd = next == lineStarts_.end() ? text_.size() : *next - 1;

  // A file written by a program may be one long line: show what is near.
  constexpr std::size_t reach = 80;
  std::size_t begin = std::max(lineStart, offset - std::min(offset, reach));
  std::size_t end = std::min(lineEnd, begin + 2 * reach);
  while (begin < offset && (!startsCharacter(text_[begin]) || text_[begin] == ' ')) ++begin;
  while (end < lineEnd && !startsCharacter(text_[end])) ++end;
  // Far along such a line bytes are counted, or each message would cost the whole line.
  const std::size_t counted = std::min<std::size_t>(offset - lineStart, 4096);
  const auto column = std::count_if(text_.data() + offset - counted, text_.data() + offset, startsCharacter) +
                      (offset - lineStart - counted) + 1;
  return {fileName_, static_cast<int>(next - lineStarts_.begin()), static_cast<int>(column),
          text_.substr(begin, end - begin) + (end < lineEnd ? " …" : "")};
}

}  // namespace gibbsflow
