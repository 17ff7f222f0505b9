#pragma once

#include <chrono>

#include "app/cli/command.hpp"
#include "core/studies/case_runner.hpp"

namespace gibbsflow::cli {

/// Tells on standard error how far some work is: on a terminal in one line that changes, and elsewhere now and then.
class StatusLine {
 public:
  explicit StatusLine(Console console);

  /// `text` is asked only when it is time to tell, and gets the seconds so far.
  void tell(const std::function<std::string(double seconds)>& text);
  /// Wipes the changing line, before something else is printed.
  void makeRoom();

 private:
  using Clock = std::chrono::steady_clock;

  Console console_;
  bool terminal_;
  Clock::time_point began_ = Clock::now();
  Clock::time_point told_ = began_;
  std::string line_;
  bool showing_ = false;
};

/// Tells how far a study is. It also gathers the cases' warnings, so that each kind is told once.
class Progress {
 public:
  /// `total` is 0 if it is not known.
  Progress(Console console, std::size_t total);

  void count(const Case& each);
  void makeRoom() { status_.makeRoom(); }
  void printWarnings() const;

 private:
  struct Warning {
    std::string firstText;
    std::size_t firstCase = 0;
    std::size_t cases = 0;
  };

  void gatherWarnings(const Case& each);

  Console console_;
  std::size_t total_;
  std::size_t done_ = 0;
  StatusLine status_;
  std::map<std::string, Warning> warnings_;  // by their text without its numbers
};

}  // namespace gibbsflow::cli
