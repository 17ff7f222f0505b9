add_subdirectory(cli)
if(GIBBSFLOW_GUI)
  add_subdirectory(gui)
endif()
