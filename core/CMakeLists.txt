find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(nlohmann_json 3.11 REQUIRED)
find_path(HIGHWAY_HEADERS hwy/highway.h REQUIRED) # its library is not linked
include(${PROJECT_SOURCE_DIR}/cmake/engine-libraries.cmake)

gibbsflow_library(core)
target_link_libraries(gibbsflow_core PUBLIC gibbsflow_species fmt::fmt Threads::Threads)
target_link_libraries(gibbsflow_core PRIVATE PkgConfig::muparser gibbsflow::cvode)
target_link_libraries(gibbsflow_core PRIVATE PkgConfig::libzip pugixml::pugixml PkgConfig::freexl)
target_link_libraries(gibbsflow_core PRIVATE PkgConfig::nlopt PkgConfig::xlsxwriter SQLiteCpp $<BUILD_INTERFACE:Eigen3::Eigen>)
target_link_libraries(gibbsflow_core PRIVATE $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
set_source_files_properties(base/version.cpp PROPERTIES COMPILE_DEFINITIONS GIBBSFLOW_VERSION="${PROJECT_VERSION}")
gibbsflow_precompile(gibbsflow_core)
