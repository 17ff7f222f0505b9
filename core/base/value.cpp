#include "core/base/value.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

namespace gibbsflow {

Value::Value() = default;
Value::Value(bool flag) : kind_(Kind::boolean), number_(flag ? 1 : 0) {}
Value::Value(double number) : kind_(Kind::number), number_(number) {}
Value::Value(int number) : Value(static_cast<double>(number)) {}
Value::Value(std::string text) : kind_(Kind::text), text_(std::move(text)) {}
Value::Value(std::string_view text) : Value(std::string(text)) {}
Value::Value(const char* text) : Value(std::string(text)) {}

Value Value::list() {
  return list({});
}

Value Value::list(std::vector<Value> items) {
  Value value;
  value.kind_ = Kind::list;
  value.items_ = std::move(items);
  return value;
}

Value Value::listOf(const std::vector<double>& numbers) {
  return list(std::vector<Value>(numbers.begin(), numbers.end()));
}

Value Value::object() {
  return object({});
}

Value Value::object(std::vector<Member> members) {
  Value value;
  value.kind_ = Kind::object;
  value.members_ = std::move(members);
  return value;
}

const Value* Value::find(std::string_view key) const {
  if (isList()) {
    std::size_t position = 0;
    const char* end = std::from_chars(key.data(), key.data() + key.size(), position).ptr;
    const bool valid = end == key.data() + key.size() && position >= 1 && position <= items_.size();
    return valid ? &items_[position - 1] : nullptr;
  }
  for (const Member& member : members_) {
    if (member.key == key) return &member.value;
  }
  return nullptr;
}

Value* Value::find(std::string_view key) {
  return const_cast<Value*>(std::as_const(*this).find(key));
}

Value& Value::operator[](std::string_view key) {
  if (!isObject()) *this = object();
  if (Value* existing = find(key)) return *existing;
  members_.push_back({std::string(key), {}});
  return members_.back().value;
}

void Value::erase(std::string_view key) {
  if (const Value* item = isList() ? find(key) : nullptr) items_.erase(items_.begin() + (item - items_.data()));
  std::erase_if(members_, [key](const Member& member) { return member.key == key; });
}

bool Value::operator==(const Value& other) const {
  return kind_ == other.kind_ && number_ == other.number_ && text_ == other.text_ && items_ == other.items_ &&
         std::equal(members_.begin(), members_.end(), other.members_.begin(), other.members_.end(),
                    [](const Member& a, const Member& b) { return a.key == b.key && a.value == b.value; });
}

}  // namespace gibbsflow
