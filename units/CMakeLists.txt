gibbsflow_library(units)
target_link_libraries(gibbsflow_units PUBLIC gibbsflow_core)
gibbsflow_precompile(gibbsflow_units)

# The simulated flows are compiled in, so that a program that links the engine needs no data folder.
file(GLOB flows CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/flows/*.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${flows})
set(texts "")
foreach(flow IN LISTS flows)
  file(READ ${flow} text)
  string(APPEND texts "R\"json(${text})json\",\n")
endforeach()
file(CONFIGURE OUTPUT shipped_flows.cpp @ONLY CONTENT [[
#include <string_view>
#include <vector>
namespace gibbsflow {
std::vector<std::string_view> shippedFlowTexts() {
  return {@texts@};
}
}
]])
target_sources(gibbsflow_units PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/shipped_flows.cpp)
