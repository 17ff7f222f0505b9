#include <iostream>

#include "app/cli/command_line.hpp"
#include "core/base/numerics/heap.hpp"

int main(int argc, char** argv) {
  gibbsflow::prepareHeap();
  return gibbsflow::cli::runCommandLine({argv + 1, argv + argc}, {std::cout, std::cerr});
}
