# A shared object outside gibbsflow that uses every name of each release, and a program that calls into it.
cmake_minimum_required(VERSION 3.25)
project(released LANGUAGES CXX)

find_package(gibbsflow 0.2 REQUIRED)
add_library(plugin SHARED names.cpp plugin.cpp)
target_link_libraries(plugin PRIVATE gibbsflow::units)
target_link_options(plugin PRIVATE -Wl,--no-undefined)
file(WRITE ${PROJECT_BINARY_DIR}/host.cpp "void printMedian(const char*);\nint main(int, char** argv) { printMedian(argv[1]); }\n")
add_executable(host ${PROJECT_BINARY_DIR}/host.cpp)
target_link_libraries(host PRIVATE plugin)
