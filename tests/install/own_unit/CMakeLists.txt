# A program outside gibbsflow that links the installed engine.
cmake_minimum_required(VERSION 3.25)
project(own_unit LANGUAGES CXX)

find_package(gibbsflow 0.1 REQUIRED)
add_executable(own_unit main.cpp)
target_link_libraries(own_unit PRIVATE gibbsflow::units)
