# CPack reads this once for each generator: which components go into its package.

# CPack's own copies of the classes and the help must not count in a Quark. sclang skips the second folder, and
# the help browser the first.
set(CPACK_TOPLEVEL_TAG .hidden/ignore)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE
                                                WORLD_READ WORLD_EXECUTE)

if(CPACK_GENERATOR STREQUAL ZIP)
  set(components plugins classes)
  set(CPACK_PACKAGE_FILE_NAME ${CPACK_WELLENWERK_SC_NAME})
  set(CPACK_INCLUDE_TOPLEVEL_DIRECTORY OFF)
elseif(CPACK_GENERATOR STREQUAL External)
  set(components pd source)
  set(CPACK_PACKAGE_FILE_NAME deken)
elseif(CPACK_GENERATOR STREQUAL DEB)
  set(components ALL)
else()
  return()
endif()

set(CPACK_INSTALL_CMAKE_PROJECTS "")
foreach(component IN LISTS components)
  list(APPEND CPACK_INSTALL_CMAKE_PROJECTS ${CPACK_WELLENWERK_BUILD} Wellenwerk ${component} /)
endforeach()
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/Arrange.cmake)
