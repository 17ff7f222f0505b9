# What the engine links. Its libraries are static, so the installed package looks for these too.
find_package(fmt REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(pugixml REQUIRED)
find_package(SQLiteCpp REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(freexl REQUIRED IMPORTED_TARGET GLOBAL freexl)
pkg_check_modules(libzip REQUIRED IMPORTED_TARGET GLOBAL libzip)
pkg_check_modules(muparser REQUIRED IMPORTED_TARGET GLOBAL muparser)
pkg_check_modules(nlopt REQUIRED IMPORTED_TARGET GLOBAL nlopt)
pkg_check_modules(xlsxwriter REQUIRED IMPORTED_TARGET GLOBAL xlsxwriter)

# SUNDIALS' own package file would load every one of its modules, MPI's among them.
if(NOT TARGET gibbsflow::cvode)
  find_path(GIBBSFLOW_CVODE_HEADERS cvode/cvode.h REQUIRED)
  find_library(GIBBSFLOW_CVODE_LIBRARY sundials_cvode REQUIRED)
  add_library(gibbsflow::cvode UNKNOWN IMPORTED GLOBAL)
  set_target_properties(gibbsflow::cvode PROPERTIES IMPORTED_LOCATION ${GIBBSFLOW_CVODE_LIBRARY}
                                                    INTERFACE_INCLUDE_DIRECTORIES ${GIBBSFLOW_CVODE_HEADERS})
endif()
