#pragma once

#include <functional>
#include <iosfwd>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace gibbsflow::cli {

enum class ExitStatus { done = 0, notReached = 1, badInput = 2 };

struct Console {
  std::ostream& out;
  std::ostream& err;
};

struct Option {
  std::string name;   ///< "--set", or "PROJECT" for a positional argument
  std::string value;  ///< what the help shows after a flag; empty for a switch
  std::string help;
  bool required = false;
  bool repeats = false;
};

/// What the user typed, by option name.
struct Arguments {
  std::map<std::string, std::vector<std::string>> values;

  const std::vector<std::string>& all(const std::string& name) const { return values.at(name); }
  bool has(const std::string& name) const { return !all(name).empty(); }
  std::optional<std::string> one(const std::string& name) const {
    return has(name) ? std::optional(all(name).back()) : std::nullopt;
  }
};

/// A subcommand, described without the parser's heavy header. `run` may throw InputError.
struct Command {
  std::string name;
  std::string summary;
  std::vector<Option> options;
  std::vector<std::string> examples;  ///< whole command lines
  std::function<ExitStatus(const Arguments&, Console)> run;
};

/// Every subcommand, in the order of the help.
std::vector<Command> allCommands();

}  // namespace gibbsflow::cli
