# The code that reads input is compiled again with the sanitizers; the rest comes from the ordinary libraries.
set(folders core/base/messages core/base/text core/model core/import core/studies/tables units/distributions)
list(TRANSFORM folders REPLACE "(.+)" "${PROJECT_SOURCE_DIR}/\\1/*.cpp")
file(GLOB_RECURSE readers CONFIGURE_DEPENDS ${folders})
add_library(fuzzed_readers OBJECT EXCLUDE_FROM_ALL ${readers} ${PROJECT_SOURCE_DIR}/core/base/value.cpp
            ${PROJECT_SOURCE_DIR}/core/studies/surveys.cpp ${PROJECT_SOURCE_DIR}/core/studies/tag_sheet.cpp)
set_target_properties(fuzzed_readers PROPERTIES EXPORT_COMPILE_COMMANDS OFF) # or clang-tidy would check them twice
target_link_libraries(fuzzed_readers PUBLIC gibbsflow_units)
target_include_directories(fuzzed_readers PUBLIC $<TARGET_PROPERTY:gibbsflow_core,INCLUDE_DIRECTORIES>)
target_precompile_headers(fuzzed_readers PRIVATE <algorithm> <cmath> <filesystem> <functional> <map> <memory> <fmt/core.h>)

set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
target_compile_options(fuzzed_readers PUBLIC -O0 -g1 -D_GLIBCXX_ASSERTIONS ${sanitizers})
target_link_options(fuzzed_readers PUBLIC ${sanitizers})

add_executable(fuzz EXCLUDE_FROM_ALL main.cpp mutator.cpp targets.cpp ../support/workbook.cpp)
target_link_libraries(fuzz PRIVATE fuzzed_readers)
target_compile_definitions(fuzz PRIVATE GIBBSFLOW_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
