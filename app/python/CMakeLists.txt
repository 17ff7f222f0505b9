set(GIBBSFLOW_PYTHON_EXECUTABLE /usr/bin/python3 CACHE FILEPATH "The Python that the package is built for")
find_path(GIBBSFLOW_PYBIND11_INCLUDE pybind11/pybind11.h)
if(GIBBSFLOW_PYBIND11_INCLUDE)
  # Asking the interpreter itself takes a few milliseconds, where CMake's search for Python would slow every first run.
  execute_process(
    COMMAND ${GIBBSFLOW_PYTHON_EXECUTABLE} -I -c "import sysconfig as s; print(s.get_path('include'), \
s.get_config_var('EXT_SUFFIX'), s.get_python_version(), sep=';', end='')"
    OUTPUT_VARIABLE facts ERROR_QUIET)
  list(POP_FRONT facts python_include module_suffix python_version)
endif()
if(NOT EXISTS "${python_include}/Python.h")
  message(STATUS "The Python package is left out: it needs python3-dev and pybind11-dev")
  return()
endif()

file(GLOB modules CONFIGURE_DEPENDS gibbsflow/*.py gibbsflow/*.pyi gibbsflow/py.typed)
file(GLOB_RECURSE examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/flowsheets/*)

# The whole package, as `gibbsflow` in this folder of the build tree.
function(gibbsflow_python_package target folder)
  set(package ${PROJECT_BINARY_DIR}/${folder}/gibbsflow)
  file(GLOB sources CONFIGURE_DEPENDS engine/*.cpp)
  add_library(${target} MODULE ${sources})
  target_link_libraries(${target} PRIVATE gibbsflow_units)
  target_link_options(${target} PRIVATE LINKER:--exclude-libs,ALL) # or our names could meet another module's
  target_include_directories(${target} SYSTEM PRIVATE ${python_include} ${GIBBSFLOW_PYBIND11_INCLUDE})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME _engine PREFIX "" SUFFIX ${module_suffix}
                                             LIBRARY_OUTPUT_DIRECTORY ${package} PYTHON_VERSION ${python_version}
                                             CXX_VISIBILITY_PRESET hidden)
  add_custom_command(
    OUTPUT ${folder}.copied DEPENDS ${modules} ${examples}
    COMMAND ${CMAKE_COMMAND} -E copy_directory ${PROJECT_SOURCE_DIR}/flowsheets ${package}/flowsheets
    COMMAND ${CMAKE_COMMAND} -E copy ${modules} ${package}
    COMMAND ${CMAKE_COMMAND} -E touch ${folder}.copied)
  add_custom_target(${target}_files DEPENDS ${folder}.copied)
  add_dependencies(${target} ${target}_files)
endfunction()

gibbsflow_python_package(gibbsflow_python python)
# Only the binding's own files, which decide every lifetime, so that CI need not build the engine twice.
if(GIBBSFLOW_TESTS AND NOT GIBBSFLOW_SANITIZE)
  gibbsflow_python_package(gibbsflow_python_sanitized python-sanitized)
  target_compile_options(gibbsflow_python_sanitized PRIVATE -O0 -fsanitize=address,undefined -fno-sanitize-recover=all)
  # pybind11 catches a thread's exit by a reference that is null by design. A real use of null still crashes.
  target_compile_options(gibbsflow_python_sanitized PRIVATE -fno-sanitize=null)
  target_link_options(gibbsflow_python_sanitized PRIVATE -fsanitize=address,undefined)
  set_target_properties(gibbsflow_python_sanitized PROPERTIES EXPORT_COMPILE_COMMANDS OFF) # or lint would read them twice
endif()

set(destination lib/python3/dist-packages/gibbsflow)
install(TARGETS gibbsflow_python DESTINATION ${destination})
install(FILES ${modules} DESTINATION ${destination})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/flowsheets DESTINATION ${destination})
