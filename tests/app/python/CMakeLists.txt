foreach(library asan stdc++) # without the second, the sanitizer cannot follow exceptions in a program written in C
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=lib${library}.so OUTPUT_VARIABLE file
                  OUTPUT_STRIP_TRAILING_WHITESPACE)
  string(APPEND preload "${file} ")
endforeach()

set(environment PYTHONPATH=${PROJECT_BINARY_DIR}/python PYTHONDONTWRITEBYTECODE=1 OPENBLAS_NUM_THREADS=1
                GIBBSFLOW_PROGRAM=$<TARGET_FILE:gibbsflow> GIBBSFLOW_PRELOAD=${preload})
file(GLOB files CONFIGURE_DEPENDS test_*.py)
if(GIBBSFLOW_SANITIZE) # then the whole package needs the sanitizer's library
  list(APPEND environment GIBBSFLOW_SANITIZED=${PROJECT_BINARY_DIR}/python LD_PRELOAD=${preload} ASAN_OPTIONS=detect_leaks=0)
else()
  list(APPEND environment GIBBSFLOW_SANITIZED=${PROJECT_BINARY_DIR}/python-sanitized)
endif()

foreach(file IN LISTS files)
  cmake_path(GET file STEM name)
  add_test(NAME "python: ${name}" COMMAND ${GIBBSFLOW_PYTHON_EXECUTABLE} -m pytest --quiet ${file})
  set_tests_properties("python: ${name}" PROPERTIES ENVIRONMENT "${environment}")
endforeach()

if(NOT GIBBSFLOW_SANITIZE)
  foreach(way deb wheel git)
    add_test(NAME "install: Python, by ${way}" COMMAND ${PROJECT_SOURCE_DIR}/tests/install/check-python ${way} ${PROJECT_BINARY_DIR})
    set_tests_properties("install: Python, by ${way}" PROPERTIES RESOURCE_LOCK build_tree)
  endforeach()
endif()
