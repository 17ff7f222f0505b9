#include "app/cli/command_line.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>

#include "core/base/messages/message.hpp"
#include "core/base/version.hpp"

namespace gibbsflow::cli {
namespace {

std::string examplesText(const std::vector<std::string>& examples) {
  std::string text = "Examples:";
  for (const std::string& example : examples) text += "\n  " + example;
  return text;
}

void addOption(CLI::App& parser, const Option& option, std::vector<std::string>& values, bool takesLists) {
  if (option.name.starts_with("-") && option.value.empty()) {
    parser.add_flag_callback(
        option.name, [&values] { values.emplace_back("true"); }, option.help);
    return;
  }
  const auto keep = [&values](const CLI::results_t& typed) {
    values = typed;
    return true;
  };
  CLI::Option* added = parser.add_option(option.name, keep, option.help);
  added->type_name(option.value)->required(option.required);
  if (option.repeats) added->take_all();
  if (option.repeats && (takesLists || !option.name.starts_with("-"))) added->expected(1, -1)->allow_extra_args();
}

int run(const Command& command, const Arguments& arguments, Console console) {
  ExitStatus status = ExitStatus::badInput;
  try {
    status = command.run(arguments, console);
  } catch (const InputError& error) {
    console.err << error.what() << '\n';
  } catch (const std::bad_alloc&) {
    console.err << "error: there is not enough memory for this input\n";
  } catch (const std::exception& error) {
    console.err << "error: " << error.what() << '\n';
  }
  if (!console.out.flush()) {
    console.err << "error: the output could not be written\n";
    status = ExitStatus::badInput;
  }
  return static_cast<int>(status);
}

}  // namespace

int runCommandLine(const std::vector<std::string>& arguments, Console console) {
  CLI::App parser("Flowsheet simulator for Bayer precipitation circuits", "gibbsflow");
  parser.set_version_flag("--version", "gibbsflow " + std::string(version()));
  parser.require_subcommand(0, 1);

  const std::vector<Command> commands = allCommands();
  std::vector<Arguments> typed(commands.size());
  std::vector<std::string> examples;
  for (std::size_t i = 0; i < commands.size(); ++i) {
    const Command& command = commands[i];
    CLI::App* subcommand = parser.add_subcommand(command.name, command.summary);
    subcommand->footer(examplesText(command.examples));
    // Once the only positional argument is past, "--get a b" can mean nothing but "--get a --get b".
    const auto positional = [](const Option& option) { return !option.name.starts_with("-"); };
    const bool takesLists = std::ranges::count_if(command.options, positional) == 1 && arguments.size() > 1 &&
                            !arguments[1].starts_with("-");
    for (const Option& option : command.options)
      addOption(*subcommand, option, typed[i].values[option.name], takesLists);
    examples.push_back(command.examples.at(0));
  }
  parser.footer(examplesText(examples) +
                "\n\nExit status: 0 done; 1 no steady state, or a target out of reach; 2 bad input.");

  try {
    parser.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::ParseError& error) {
    return parser.exit(error, console.out, console.err) == 0 ? 0 : static_cast<int>(ExitStatus::badInput);
  }
  for (std::size_t i = 0; i < commands.size(); ++i) {
    if (parser.got_subcommand(commands[i].name)) return run(commands[i], typed[i], console);
  }
  console.err << parser.help();
  return static_cast<int>(ExitStatus::badInput);
}

}  // namespace gibbsflow::cli
