#include "app/cli/progress.hpp"

#include <fmt/core.h>

#include <iostream>
#include <sstream>
#include "core/base/system.hpp"

namespace gibbsflow::cli {

StatusLine::StatusLine(Console console)
    : console_(console), terminal_(&console.err == &std::cerr && os::standardErrorIsTerminal()) {}

void StatusLine::tell(const std::function<std::string(double seconds)>& text) {
  using namespace std::chrono_literals;
  const Clock::time_point now = Clock::now();
  if (now - told_ >= (terminal_ ? 200ms : 5000ms)) {
    told_ = now;
    line_ = text(std::chrono::duration<double>(now - began_).count());
    makeRoom();
    if (!terminal_) console_.err << line_ << '\n';
  }
  if (terminal_ && !showing_ && !line_.empty()) {
    console_.err << line_ << std::flush;
    showing_ = true;
  }
}

void StatusLine::makeRoom() {
  if (showing_) console_.err << "\r\033[K" << std::flush;
  showing_ = false;
}

Progress::Progress(Console console, std::size_t total) : console_(console), total_(total), status_(console) {}

void Progress::count(const Case& each) {
  ++done_;
  gatherWarnings(each);
  status_.tell([this](double seconds) {
    const double perCase = seconds / static_cast<double>(done_);
    return total_ == 0 ? fmt::format("{} cases so far", done_)
                       : fmt::format("{} of {} cases, about {:.0f} s to go", done_, total_,
                                     perCase * static_cast<double>(total_ - done_));
  });
}

void Progress::gatherWarnings(const Case& each) {
  constexpr std::size_t mostKinds = 50;
  std::istringstream lines(each.warnings);
  for (std::string line; std::getline(lines, line);) {
    const std::size_t afterTag = line.find(' ') + 1;
    std::string words = line.substr(afterTag);
    std::erase_if(words, [](char c) { return std::string_view("0123456789.e+-").find(c) != std::string_view::npos; });
    const std::string kind = line.substr(0, afterTag) + words;
    if (warnings_.size() < mostKinds || warnings_.contains(kind)) {
      ++warnings_.try_emplace(kind, Warning{line, each.number}).first->second.cases;
    }
  }
}

void Progress::printWarnings() const {
  for (const auto& [kind, warning] : warnings_) {
    const std::string others = warning.cases > 1 ? fmt::format(" and {} more", warning.cases - 1) : "";
    console_.err << fmt::format("warning: in case {}{}: {}\n", warning.firstCase, others, warning.firstText);
  }
}

}  // namespace gibbsflow::cli
