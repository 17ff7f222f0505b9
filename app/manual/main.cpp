// Writes gibbsflow(1) from the commands' own declarations, so that it cannot differ from --help.
#include <fmt/core.h>

#include "app/cli/command.hpp"
#include "core/base/text/encoding.hpp"
#include "core/base/text/files.hpp"
#include "core/base/version.hpp"

namespace gibbsflow::cli {
namespace {

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  while (!text.empty()) {
    const char32_t character = takeCharacter(text);
    if (character == '-' || character == '\\' || character == '\'') {
      escaped += character == '-' ? "\\-" : character == '\\' ? "\\e" : "\\(aq";
    } else {
      escaped += character < 0x80 ? std::string(1, static_cast<char>(character))
                                  : fmt::format("\\[u{:04X}]", std::uint32_t{character});
    }
  }
  return escaped;
}

std::string section(const Command& command) {
  std::string usage = "gibbsflow " + command.name;
  std::string options;
  for (const Option& option : command.options) {
    const std::string typed =
        option.name + (option.value.empty() || !option.name.starts_with('-') ? "" : " " + option.value);
    if (option.required) usage += " " + typed;
    options += fmt::format(".TP\n\\fB{}\\fR{}\n{}\n", roff(typed), option.repeats ? " ..." : "", roff(option.help));
  }
  std::string text = fmt::format(".SS {}\n{}.\n{}.PP\n.EX\n", roff(usage), roff(command.summary), options);
  for (const std::string& example : command.examples) text += roff(example) + "\n";
  return text + ".EE\n";
}

std::string manPage() {
  std::string commands;
  for (const Command& command : allCommands()) commands += section(command);
  return fmt::format(R"(.TH GIBBSFLOW 1 "" "gibbsflow {}"
.SH NAME
gibbsflow \- flowsheet simulator with particle size distributions
.SH SYNOPSIS
.B gibbsflow
.I COMMAND
.RI [ OPTION ]...
.SH DESCRIPTION
Solves Bayer precipitation circuits that are described in a JSON project file.
Results go to standard output; warnings, errors and progress go to standard error.
.SH COMMANDS
{}.SH EXIT STATUS
0 done; 1 no steady state, or a target out of reach; 2 bad input.
.SH FILES
Under the installation's prefix, such as /usr:
.TP
.I share/gibbsflow/
Example projects, and the JSON schema of a project.
.TP
.I share/doc/gibbsflow/
The manual.
.SH SEE ALSO
.BR gibbsflow\-gui (1)
)",
                     version(), commands);
}

}  // namespace
}  // namespace gibbsflow::cli

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  gibbsflow::writeFileAtomically(argv[1], gibbsflow::cli::manPage());
}
