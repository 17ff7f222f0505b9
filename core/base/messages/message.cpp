#include "core/base/messages/message.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace gibbsflow {
namespace {

std::string describeAll(const std::vector<Message>& messages) {
  std::string text;
  for (const Message& message : messages) text += (text.empty() ? "" : "\n") + describe(message);
  return text;
}

const char* nameOf(Severity severity) {
  if (severity == Severity::notice) return "notice";
  return severity == Severity::warning ? "warning" : "error";
}

}  // namespace

std::string describe(const Message& message) {
  const Place& place = message.place;
  std::string text = place.file;
  if (place.line > 0) text += fmt::format("{}{}", text.empty() ? "line " : ":", place.line);
  if (place.line > 0 && place.column > 0) text += fmt::format(":{}", place.column);
  if (!text.empty()) text += ": ";
  text +=
      fmt::format("{}: {}{}{}", nameOf(message.severity), message.tag, message.tag.empty() ? "" : ": ", message.text);
  if (!place.excerpt.empty()) text += fmt::format("\n{:>6} | {}", place.line, place.excerpt);
  return text;
}

bool hasErrors(std::span<const Message> messages) {
  return std::any_of(messages.begin(), messages.end(), [](const Message& m) { return m.severity == Severity::error; });
}

InputError::InputError(std::vector<Message> messages)
    : std::runtime_error(describeAll(messages)), messages_(std::move(messages)) {}

InputError::InputError(std::string tag, std::string text, Place place)
    : InputError(std::vector<Message>{{Severity::error, std::move(tag), std::move(text), std::move(place)}}) {}

}  // namespace gibbsflow
