find_package(CLI11 REQUIRED)

gibbsflow_library(cli)
gibbsflow_precompile(gibbsflow_cli)
target_link_libraries(gibbsflow_cli PUBLIC gibbsflow_units PRIVATE CLI11::CLI11)

add_executable(gibbsflow main.cpp)
target_link_libraries(gibbsflow PRIVATE gibbsflow_cli)
