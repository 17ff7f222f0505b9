#include <iostream>

#include "app/cli/command_line.hpp"

int main(int argc, char** argv) {
  return gibbsflow::cli::runCommandLine({argv + 1, argv + argc}, {std::cout, std::cerr});
}
