include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(data ${CMAKE_INSTALL_DATADIR}/gibbsflow)
install(TARGETS gibbsflow)
install(DIRECTORY flowsheets/ DESTINATION ${data})
install(FILES resources/gibbsflow.schema.json DESTINATION ${data})
install(FILES ${PROJECT_BINARY_DIR}/gibbsflow.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

if(GIBBSFLOW_GUI)
  install(TARGETS gibbsflow-gui)
  install(FILES resources/desktop/gibbsflow.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
  install(FILES resources/desktop/gibbsflow-gui.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES resources/icons/gibbsflow.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
endif()

# The engine, for find_package(gibbsflow).
set(headers ${CMAKE_INSTALL_INCLUDEDIR}/gibbsflow)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/gibbsflow)
foreach(library species core units)
  set_target_properties(gibbsflow_${library} PROPERTIES EXPORT_NAME ${library})
  install(TARGETS gibbsflow_${library} EXPORT gibbsflow INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR} ${headers})
endforeach()
install(CODE "set(source [[${PROJECT_SOURCE_DIR}]])
              set(staging [[${PROJECT_BINARY_DIR}/headers]])
              cmake_path(APPEND CMAKE_INSTALL_PREFIX [[${headers}]] OUTPUT_VARIABLE destination)")
install(SCRIPT cmake/install-headers.cmake)
install(EXPORT gibbsflow NAMESPACE gibbsflow:: FILE gibbsflow-targets.cmake DESTINATION ${package})
write_basic_package_version_file(gibbsflow-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/gibbsflow-config.cmake cmake/engine-libraries.cmake
              ${PROJECT_BINARY_DIR}/gibbsflow-config-version.cmake DESTINATION ${package})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "gibbsflow maintainers")
set(CPACK_PACKAGE_DESCRIPTION "Solves Bayer precipitation circuits, whose streams carry particle size
distributions, from the command line or in a window.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE
                                                WORLD_READ WORLD_EXECUTE)
if(GIBBSFLOW_GUI)
  # Loaded while running, so dpkg-shlibdeps cannot see them.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, fonts-dejavu-core, hicolor-icon-theme")
endif()
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, pkg-config, libfmt-dev, libfreexl-dev, libmuparser-dev, libnlopt-dev, libpugixml-dev, \
libsqlitecpp-dev, libsqlite3-dev, libsundials-dev, libxlsxwriter-dev, libzip-dev")
include(CPack)
