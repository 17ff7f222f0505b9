#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace gibbsflow {

struct Member;

/// Bytes of the text that a value was read from. Empty for a value that was not.
struct TextSpan {
  std::size_t begin = 0;
  std::size_t end = 0;

  bool empty() const { return end == 0; }
};

/// A JSON value that keeps the order of its keys and knows where it stood in its file.
class Value {
 public:
  enum class Kind { null, boolean, number, text, list, object };

  // Not inline, because Member is not yet complete here.
  Value();
  Value(bool flag);
  Value(double number);
  Value(int number);
  Value(std::string text);
  Value(std::string_view text);
  Value(const char* text);
  static Value list();
  static Value list(std::vector<Value> items);
  static Value listOf(const std::vector<double>& numbers);
  static Value object();
  static Value object(std::vector<Member> members);

  Kind kind() const { return kind_; }
  bool isNull() const { return kind_ == Kind::null; }
  bool isBoolean() const { return kind_ == Kind::boolean; }
  bool isNumber() const { return kind_ == Kind::number; }
  bool isText() const { return kind_ == Kind::text; }
  bool isList() const { return kind_ == Kind::list; }
  bool isObject() const { return kind_ == Kind::object; }
  bool isFormula() const { return text_.starts_with('='); }

  // Asked of another kind of value, these give false, zero or nothing.
  bool boolean() const { return isBoolean() && number_ != 0; }
  double number() const { return isNumber() ? number_ : 0; }
  const std::string& text() const { return text_; }
  const std::vector<Value>& items() const { return items_; }
  std::vector<Value>& items() { return items_; }
  const std::vector<Member>& members() const { return members_; }
  std::vector<Member>& members() { return members_; }

  /// The member with this key, or in a list the item with this number, counted from 1. Null if there is none.
  const Value* find(std::string_view key) const;
  Value* find(std::string_view key);
  /// The member with this key, added as null if it is new. What is not an object becomes an empty one first.
  Value& operator[](std::string_view key);
  void erase(std::string_view key);

  /// Compares contents, key order included, and not places.
  bool operator==(const Value& other) const;

  TextSpan span;

 private:
  Kind kind_ = Kind::null;
  double number_ = 0;
  std::string text_;
  std::vector<Value> items_;
  std::vector<Member> members_;
};

struct Member {
  std::string key;
  Value value;
  TextSpan keySpan;
};

}  // namespace gibbsflow
