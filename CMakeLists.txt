cmake_minimum_required(VERSION 3.25)
project(gibbsflow VERSION 0.3.0 LANGUAGES C CXX
        DESCRIPTION "Flowsheet simulator with particle size distributions")

option(GIBBSFLOW_GUI "Build the desktop application (needs Qt 6)" ON)
option(GIBBSFLOW_PYTHON "Build the Python package, if its needs are installed" ON)
option(GIBBSFLOW_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(GIBBSFLOW_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

include(cmake/compiler.cmake)

add_subdirectory(species)
add_subdirectory(core)
add_subdirectory(units)
add_subdirectory(app)
include(cmake/install.cmake)

if(GIBBSFLOW_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
