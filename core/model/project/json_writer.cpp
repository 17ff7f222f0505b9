#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "core/model/project/json.hpp"

namespace gibbsflow {
namespace {

constexpr std::size_t inlineWidth = 100;
constexpr std::size_t none = std::string_view::npos;

std::string quote(std::string_view text) {
  std::string result = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') {
      result += {'\\', c};
    } else if (c == '\n') {
      result += "\\n";
    } else if (static_cast<unsigned char>(c) < 0x20) {
      result += fmt::format("\\u{:04x}", static_cast<int>(c));
    } else {
      result += c;
    }
  }
  return result + '"';
}

bool isGroup(const Value& value) {
  return value.isObject() || value.isList();
}

/// The text between two members: the comma, the rest of the first one's line, and what leads up to the second.
struct Gap {
  std::string beforeComma;
  std::string restOfLine;
  std::string lead;
};

Gap splitGap(std::string_view text) {
  Gap gap;
  std::size_t start = 0;
  std::size_t lineEnd = none;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text.substr(at).starts_with("/*")) {
      at = text.find("*/", at + 2) + 1;
    } else if (text.substr(at).starts_with("//")) {
      at = std::min(text.find('\n', at), text.size()) - 1;
    } else if (text[at] == ',') {
      gap.beforeComma = text.substr(0, at);
      start = at + 1;
      lineEnd = none;
    } else if (text[at] == '\n' && lineEnd == none) {
      lineEnd = at;
    }
  }
  if (lineEnd == none) lineEnd = start;
  gap.restOfLine = text.substr(start, lineEnd - start);
  gap.lead = text.substr(lineEnd);
  return gap;
}

class Rewriter {
 public:
  explicit Rewriter(std::string_view text) : text_(text) {}

  std::string write(const Value& original, const Value& edited, std::string_view indent) const {
    if (original == edited) return std::string(between(original.span.begin, original.span.end));
    if (original.isObject() && !original.members().empty() && !edited.members().empty()) {
      return writeObject(original, edited, indent);
    }
    if (original.isList() && edited.isList() && original.items().size() == edited.items().size()) {
      std::string result;
      std::size_t copied = original.span.begin;
      for (std::size_t i = 0; i < edited.items().size(); ++i) {
        const Value& item = original.items()[i];
        result += between(copied, item.span.begin);
        result += write(item, edited.items()[i], indent);
        copied = item.span.end;
      }
      return result + std::string(between(copied, original.span.end));
    }
    return formatJson(edited, indent);
  }

 private:
  std::string_view between(std::size_t begin, std::size_t end) const { return text_.substr(begin, end - begin); }

  /// For each edited member, the index of the original that it continues: by key, or by place if it was renamed.
  static std::vector<std::size_t> match(const std::vector<Member>& old, const std::vector<Member>& edited) {
    std::unordered_map<std::string_view, std::size_t> unclaimed;
    for (std::size_t i = 0; i < old.size(); ++i) unclaimed[old[i].key] = i;
    std::vector<std::size_t> origins;
    for (const Member& member : edited) {
      auto claimed = unclaimed.extract(member.key);
      origins.push_back(claimed ? claimed.mapped() : none);
    }
    std::unordered_map<std::size_t, std::size_t> byPlace;
    for (const auto& [key, index] : unclaimed) byPlace[old[index].keySpan.begin] = index;
    for (std::size_t i = 0; i < edited.size(); ++i) {
      if (origins[i] != none) continue;
      if (auto claimed = byPlace.extract(edited[i].keySpan.begin)) origins[i] = claimed.mapped();
    }
    return origins;
  }

  std::string writeObject(const Value& original, const Value& edited, std::string_view outerIndent) const {
    const std::vector<Member>& old = original.members();
    std::vector<Gap> gaps;
    for (std::size_t i = 0; i <= old.size(); ++i) {
      gaps.push_back(splitGap(between(i == 0 ? original.span.begin + 1 : old[i - 1].value.span.end,
                                      i == old.size() ? original.span.end - 1 : old[i].keySpan.begin)));
    }
    const std::string& lastLead = gaps[old.size() - 1].lead;
    const bool ownLines = lastLead.starts_with('\n');
    const std::size_t indentStart = lastLead.rfind('\n') + 1;
    const std::string indent =
        ownLines ? lastLead.substr(indentStart, lastLead.find_first_not_of(" \t", indentStart) - indentStart)
                 : std::string(outerIndent);

    const std::vector<std::size_t> origins = match(old, edited.members());
    std::string result = "{";
    std::string restOfLine = gaps.front().restOfLine;
    const auto lead = [&](const std::string& text) {
      // A comment to the end of the line must still be followed by one.
      result += restOfLine + (restOfLine.find("//") != none && !text.starts_with('\n') ? "\n" + indent : "") + text;
    };
    for (std::size_t i = 0; i < origins.size(); ++i) {
      const Member& member = edited.members()[i];
      const std::size_t from = origins[i];
      std::string before = from != none ? gaps[from].lead : ownLines ? "\n" + indent : "";
      if (before.empty() || before == " ")
        before = i == 0 ? (from == 0 ? before : "") : (from > 0 && from != none ? before : " ");
      lead(before);
      if (from == none) {
        result += quote(member.key) + ": " + formatJson(member.value, indent);
      } else {
        const Member& was = old[from];
        result += member.key == was.key ? std::string(between(was.keySpan.begin, was.keySpan.end)) : quote(member.key);
        result += between(was.keySpan.end, was.value.span.begin);
        result += write(was.value, member.value, indent) + gaps[from + 1].beforeComma;
      }
      if (i + 1 < origins.size()) result += ',';
      restOfLine = from == none ? "" : gaps[from + 1].restOfLine;
    }
    lead(gaps.back().lead);
    return result + '}';
  }

  std::string_view text_;
};

}  // namespace

std::string inlineJson(const Value& value) {
  if (value.isText()) return quote(value.text());
  if (value.isBoolean()) return value.boolean() ? "true" : "false";
  if (value.isNumber() && std::isfinite(value.number())) return fmt::format("{}", value.number());
  if (!isGroup(value)) return "null";
  std::string body;
  for (const Value& item : value.items()) body += (body.empty() ? "" : ", ") + inlineJson(item);
  for (const Member& member : value.members()) {
    body += (body.empty() ? "" : ", ") + quote(member.key) + ": " + inlineJson(member.value);
  }
  return value.isList() ? "[" + body + "]" : "{" + body + "}";
}

std::string formatJson(const Value& value, std::string_view indent) {
  std::string line = inlineJson(value);
  const bool flat = value.members().empty() && std::none_of(value.items().begin(), value.items().end(), isGroup);
  const bool section = indent.size() <= 2 && value.isObject() &&
                       std::all_of(value.members().begin(), value.members().end(),
                                   [](const Member& member) { return member.value.isObject(); });
  if (flat || (!section && indent.size() + line.size() <= inlineWidth)) return line;

  const std::string inner = std::string(indent) + "  ";
  std::string body;
  const auto startLine = [&] { body += (body.empty() ? "\n" : ",\n") + inner; };
  for (const Value& item : value.items()) {
    startLine();
    body += formatJson(item, inner);
  }
  for (const Member& member : value.members()) {
    startLine();
    body += quote(member.key) + ": " + formatJson(member.value, inner);
  }
  return line.front() + body + "\n" + std::string(indent) + line.back();
}

std::string rewriteJson(std::string_view text, const Value& original, const Value& edited) {
  return std::string(text.substr(0, original.span.begin)) + Rewriter(text).write(original, edited, "") +
         std::string(text.substr(original.span.end));
}

}  // namespace gibbsflow
