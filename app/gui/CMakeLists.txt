find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets Svg PrintSupport GLOBAL)
find_package(QCustomPlotQt6 REQUIRED)

gibbsflow_library(gui)
set_target_properties(gibbsflow_gui PROPERTIES AUTOMOC ON)
target_link_libraries(gibbsflow_gui PUBLIC gibbsflow_units Qt6::Widgets Qt6::Svg)
target_link_libraries(gibbsflow_gui PRIVATE Qt6::PrintSupport QCustomPlotQt6::QCustomPlotQt6)
target_compile_options(gibbsflow_gui PRIVATE -O1) # the time goes into Qt and the engine
target_precompile_headers(gibbsflow_gui PRIVATE precompiled.hpp)

add_executable(gibbsflow-gui main.cpp)
target_link_libraries(gibbsflow-gui PRIVATE gibbsflow_gui)

file(GLOB embedded CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/icons/actions/*.svg
                                     ${PROJECT_SOURCE_DIR}/resources/icons/gibbsflow.svg
                                     ${PROJECT_SOURCE_DIR}/resources/window.qss
                                     ${PROJECT_SOURCE_DIR}/resources/symbols/*.svg
                                     ${PROJECT_SOURCE_DIR}/resources/templates/*.json
                                     ${PROJECT_SOURCE_DIR}/docs/*.md
                                     ${PROJECT_SOURCE_DIR}/flowsheets/*.json)
qt_add_resources(gibbsflow_gui window PREFIX / BASE ${PROJECT_SOURCE_DIR} FILES ${embedded})
