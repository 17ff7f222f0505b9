#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace gibbsflow {

enum class Severity { notice, warning, error };

/// Where something stands in the user's file.
struct Place {
  std::string file;
  int line = 0;  ///< from 1; 0 when it was not read from a line
  int column = 0;
  std::string excerpt;  ///< the user's own line

  bool operator==(const Place&) const = default;
};

struct Message {
  Severity severity = Severity::error;
  std::string tag;   ///< the unit, stream or parameter concerned; may be empty
  std::string text;  ///< the value and the rule that it breaks
  Place place;

  bool operator==(const Message&) const = default;
};

/// "plant.json:12:5: error: T1.volume: text", and under it the user's line.
std::string describe(const Message& message);

bool hasErrors(std::span<const Message> messages);

/// Bad input. The command line prints the messages and exits with status 2.
class InputError : public std::runtime_error {
 public:
  explicit InputError(std::vector<Message> messages);
  InputError(std::string tag, std::string text, Place place = {});

  const std::vector<Message>& messages() const { return messages_; }

 private:
  std::vector<Message> messages_;
};

}  // namespace gibbsflow
