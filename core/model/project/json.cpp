#include "core/model/project/json.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <unordered_set>

#include "core/base/limits.hpp"
#include "core/base/text/folding.hpp"

namespace gibbsflow {
namespace {

/// Builds Values from the parser's events. The parser gives no positions, so this follows it token by token.
class TreeBuilder final : public nlohmann::json::json_sax_t {
 public:
  explicit TreeBuilder(const SourceText& source) : source_(source), text_(source.text()) {}

  Value root;

  bool null() override { return add({}); }
  bool boolean(bool flag) override { return add(flag); }
  bool number_integer(number_integer_t number) override { return add(static_cast<double>(number)); }
  bool number_unsigned(number_unsigned_t number) override { return add(static_cast<double>(number)); }
  bool number_float(number_float_t number, const string_t& /*text*/) override { return add(number); }
  bool string(string_t& text) override { return add(std::move(text)); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(Value::object()); }
  bool start_array(std::size_t /*size*/) override { return open(Value::list()); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    const TextSpan span = nextToken();
    if (name.size() > limits::nameBytes)
      refuse(span.begin, fmt::format("a name or a key may have {} bytes at most", limits::nameBytes));
    if (!open_.back().keys.insert(name).second) {
      refuse(span.begin,
             fmt::format("the key \"{}\" is given twice; each key may stand once in its group", abridged(name)));
    }
    open_.back().value->members().push_back({std::move(name), {}, span});
    return true;
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    std::string_view reason = error.what();
    const std::size_t dash = reason.find(" - ");
    reason.remove_prefix(dash == std::string_view::npos ? reason.find("] ") + 2 : dash + 3);
    refuse(position - 1,
           fmt::format("this is not valid JSON: {}{}", abridged(reason.substr(0, reason.find("; last read")), 200),
                       advice(position - 1, reason)));
  }

 private:
  struct Open {
    Value* value;
    std::unordered_set<std::string> keys;
  };

  /// For the slips that people make by hand.
  std::string_view advice(std::size_t offset, std::string_view reason) const {
    const std::string_view here = text_.substr(std::min(offset, text_.size()));
    const std::string_view before = stripSpaces(text_.substr(0, offset));
    if (text_.empty()) return "; the file is empty";
    if (reason.find("backslash") != std::string_view::npos) return "; in a path, write / for \\";
    if (here.starts_with("“") || here.starts_with("”") || here.starts_with("„") || here.starts_with('\''))
      return "; text stands in straight double quotes";
    if ((here.starts_with('}') || here.starts_with(']')) && before.ends_with(','))
      return "; remove the comma before it";
    if (reason.starts_with("unexpected number") && before.find_last_not_of("0123456789") != std::string_view::npos &&
        before[before.find_last_not_of("0123456789")] == ',') {
      return "; a number with a decimal comma stands in quotes";
    }
    return {};
  }

  [[noreturn]] void refuse(std::size_t offset, std::string rule) const {
    throw InputError("", std::move(rule), source_.placeAt(offset));
  }

  std::size_t after(std::string_view mark, std::size_t from) const {
    return std::min(text_.find(mark, from), text_.size() - mark.size()) + mark.size();
  }

  TextSpan nextToken() {
    std::size_t begin = text_.find_first_not_of(" \t\r\n,:\xEF\xBB\xBF", cursor_);
    while (text_[begin] == '/') {
      const std::size_t commentEnd =
          text_[begin + 1] == '*' ? after("*/", begin + 2) : text_.find_first_of(std::string_view("\r\n\0", 3), begin);
      begin = text_.find_first_not_of(" \t\r\n,:", commentEnd);
    }
    cursor_ = begin + 1;
    if (text_[begin] == '"') {
      while (text_[cursor_] != '"') cursor_ += text_[cursor_] == '\\' ? 2 : 1;
      ++cursor_;
    } else if (std::string_view("{}[]").find(text_[begin]) == std::string_view::npos) {
      cursor_ = std::min(text_.find_first_not_of("0123456789+-.Etruefalsn", begin), text_.size());
    }
    return {begin, cursor_};
  }

  Value& place(Value value) {
    value.span = nextToken();
    if (++count_ > limits::projectValues)
      refuse(value.span.begin, fmt::format("a project may hold {} values at most", limits::projectValues));
    if (open_.empty()) return root = std::move(value);
    Value& parent = *open_.back().value;
    if (parent.isObject()) return parent.members().back().value = std::move(value);
    return parent.items().emplace_back(std::move(value));
  }

  bool add(Value value) {
    place(std::move(value));
    return true;
  }

  bool open(Value value) {
    open_.push_back({&place(std::move(value)), {}});
    if (open_.size() > static_cast<std::size_t>(limits::nesting)) {
      refuse(cursor_ - 1, fmt::format("groups and lists may be nested {} deep at most", limits::nesting));
    }
    return true;
  }

  bool close() {
    open_.back().value->span.end = nextToken().end;
    open_.pop_back();
    return true;
  }

  const SourceText& source_;
  std::string_view text_;
  std::size_t cursor_ = 0;
  int count_ = 0;
  std::vector<Open> open_;
};

void forgetPlaces(Value& value) {
  value.span = {};
  for (Value& item : value.items()) forgetPlaces(item);
  for (Member& member : value.members()) {
    member.keySpan = {};
    forgetPlaces(member.value);
  }
}

}  // namespace

Value parseJson(const SourceText& source) {
  // The parser would take it for the end of the file.
  if (const std::size_t nul = source.text().find('\0'); nul != std::string::npos) {
    throw InputError("", "this is not valid JSON: there is a NUL character in the text", source.placeAt(nul));
  }
  TreeBuilder builder(source);
  nlohmann::json::sax_parse(source.text(), &builder, nlohmann::json::input_format_t::json, /*strict=*/true,
                            /*ignore_comments=*/true);
  return std::move(builder.root);
}

Value parseJson(std::string_view text) {
  Value value = parseJson(SourceText("", std::string(text)));
  forgetPlaces(value);
  return value;
}

Value parseTyped(std::string_view typed) {
  typed.remove_prefix(std::min(typed.find_first_not_of(" \t"), typed.size()));
  typed.remove_suffix(typed.size() - (typed.find_last_not_of(" \t") + 1));
  const bool structured = typed.starts_with('{') || typed.starts_with('[');
  return structured || nlohmann::json::accept(typed) ? parseJson(typed) : Value(typed);
}

}  // namespace gibbsflow
