#pragma once

#include "core/base/value.hpp"

// Reading and writing the parts of a study that may be missing.
namespace gibbsflow::gui {

/// Null if the group has no such key.
inline const Value& at(const Value& group, std::string_view key) {
  static const Value nothing;
  const Value* found = group.find(key);
  return found != nullptr ? *found : nothing;
}

inline void setOrErase(Value& group, std::string_view key, const Value& value) {
  if (value.isNull() || value == Value("")) return group.erase(key);
  group[key] = value;
}

inline void append(Value& group, std::string_view key, Value item) {
  if (!group[key].isList()) group[key] = Value::list();
  group[key].items().push_back(std::move(item));
}

/// A list goes with its last item.
inline void eraseItem(Value& group, std::string_view key, std::size_t index) {
  std::vector<Value>& items = group[key].items();
  items.erase(items.begin() + static_cast<std::ptrdiff_t>(index));
  if (items.empty()) group.erase(key);
}

}  // namespace gibbsflow::gui
