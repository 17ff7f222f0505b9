find_package(doctest REQUIRED)
include(doctest)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support})
target_link_libraries(test_support PUBLIC gibbsflow_cli doctest::doctest PRIVATE PkgConfig::libzip)
target_compile_definitions(test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
                                               GIBBSFLOW_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
gibbsflow_precompile(test_support)

# One program per folder, and one ctest entry per test case.
function(gibbsflow_tests name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(sources)
    add_executable(test_${name} ${sources})
    target_link_libraries(test_${name} PRIVATE test_support)
    target_compile_options(test_${name} PRIVATE -O0) # the work is in the libraries, and this halves the build
    gibbsflow_precompile(test_${name} <doctest/doctest.h>)
    doctest_discover_tests(test_${name} TEST_PREFIX "${name}: " PROPERTIES SKIP_REGULAR_EXPRESSION SKIPPED:)
  endif()
endfunction()

gibbsflow_tests(species species)
gibbsflow_tests(core core)
gibbsflow_tests(units units)
gibbsflow_tests(flowsheets flowsheets)
gibbsflow_tests(cli app/cli)
add_subdirectory(fuzz)

if(NOT GIBBSFLOW_SANITIZE) # an outside program would need the same flags
  set(name "install: an installation solves its example, and programs written against each release build")
  add_test(NAME ${name}
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install/check ${PROJECT_BINARY_DIR} $<BOOL:${GIBBSFLOW_GUI}>
                   -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER})
  set_tests_properties(${name} PROPERTIES RESOURCE_LOCK build_tree) # installing writes there
endif()

if(TARGET gibbsflow_python)
  add_subdirectory(app/python)
endif()

if(GIBBSFLOW_GUI)
  find_package(Qt6 REQUIRED COMPONENTS Test)
  gibbsflow_tests(gui app/gui)
  target_link_libraries(test_gui PRIVATE gibbsflow_gui Qt6::Test)
  target_precompile_headers(test_gui PRIVATE ${PROJECT_SOURCE_DIR}/app/gui/precompiled.hpp <QTest>)
endif()

# One program per file. They are built with everything else, so that they keep compiling, and run by scripts/benchmark.
file(GLOB benchmarks CONFIGURE_DEPENDS benchmarks/*.cpp)
if(NOT GIBBSFLOW_GUI)
  list(FILTER benchmarks EXCLUDE REGEX "/(canvas|window)\\.cpp$")
endif()
if(NOT TARGET gibbsflow_python)
  list(FILTER benchmarks EXCLUDE REGEX "/python\\.cpp$")
endif()
foreach(source IN LISTS benchmarks)
  cmake_path(GET source STEM name)
  add_executable(benchmark_${name} ${source})
  target_link_libraries(benchmark_${name} PRIVATE test_support)
endforeach()
if(GIBBSFLOW_GUI)
  target_link_libraries(benchmark_canvas PRIVATE gibbsflow_gui)
  target_link_libraries(benchmark_window PRIVATE gibbsflow_gui)
endif()
if(TARGET gibbsflow_python)
  add_dependencies(benchmark_python gibbsflow_python)
  target_compile_definitions(benchmark_python PRIVATE GIBBSFLOW_PYTHON_PATH="${PROJECT_BINARY_DIR}/python"
                                                      GIBBSFLOW_PYTHON_EXECUTABLE="${GIBBSFLOW_PYTHON_EXECUTABLE}")
endif()
