add_executable(write_man_page main.cpp)
target_link_libraries(write_man_page PRIVATE gibbsflow_cli)
set_target_properties(write_man_page PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

add_custom_command(OUTPUT ${PROJECT_BINARY_DIR}/gibbsflow.1 COMMAND write_man_page ${PROJECT_BINARY_DIR}/gibbsflow.1
                   DEPENDS write_man_page)
add_custom_target(man_page ALL DEPENDS ${PROJECT_BINARY_DIR}/gibbsflow.1)
