#include "core/model/flowsheet/tag_labels.hpp"

#include <fmt/core.h>

#include "core/model/parameters/labels.hpp"
#include "core/model/project/project.hpp"

namespace gibbsflow {

std::string humanName(const StreamQuery& query) {
  if (!query.property->label.empty()) return std::string(query.property->label);
  const std::string_view key = query.property->key;
  return key.ends_with("NN") ? humanName(fmt::format("{}{}", key.substr(0, key.size() - 2), query.number))
                             : humanName(key);
}

std::string humanTag(std::string_view tag) {
  const auto [name, path] = splitTag(tag);
  return path.empty() ? std::string(name) : fmt::format("{} {}", name, humanPath(path));
}

std::string humanName(const Tag& tag) {
  std::string_view label;
  if (tag.query.property != nullptr) label = tag.query.property->label;
  if (tag.field != nullptr && tag.text.ends_with(tag.field->path)) label = tag.field->label;
  if (label.empty()) return humanTag(tag.text);
  return humanTag(std::string_view(tag.text).substr(0, tag.text.rfind('.'))) + ' ' + inPhrase(std::string(label));
}

}  // namespace gibbsflow
