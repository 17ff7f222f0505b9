# find_package(gibbsflow) gives gibbsflow::units, which brings gibbsflow::core and gibbsflow::species with it.
include(${CMAKE_CURRENT_LIST_DIR}/engine-libraries.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/gibbsflow-targets.cmake)
