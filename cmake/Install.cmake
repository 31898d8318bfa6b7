# What `cmake --install` puts under a prefix, by component. docs/install.md lists them.
# The hosts search these folders under their own prefix, and under ~/.local.

include(CMakePackageConfigHelpers)

set(WELLENWERK_INSTALL_SC share/SuperCollider/Extensions/Wellenwerk)
set(WELLENWERK_INSTALL_PD lib/pd/extra/wellenwerk)
set(WELLENWERK_LICENCES "" CACHE PATH "A folder with the terms of the libraries that are linked statically")

# A host's folder is whole by itself: it has the licence, what an installation needs to run unattended, and a copy of the program.
function(wellenwerk_install_host component folder)
  install(TARGETS ${ARGN} DESTINATION ${folder} COMPONENT ${component})
  install(FILES LICENSE DESTINATION ${folder} COMPONENT ${component})
  install(DIRECTORY unattended DESTINATION ${folder} USE_SOURCE_PERMISSIONS COMPONENT ${component})
  install(FILES docs/unattended.md DESTINATION ${folder}/unattended RENAME README.md COMPONENT ${component})
  if(WELLENWERK_LICENCES)
    install(DIRECTORY ${WELLENWERK_LICENCES}/ DESTINATION ${folder}/licences COMPONENT ${component})
  endif()
  if(TARGET wellenwerk)
    install(TARGETS wellenwerk DESTINATION ${folder}/bin COMPONENT ${component})
  endif()
endfunction()

if(WELLENWERK_SC)
  wellenwerk_install_host(plugins ${WELLENWERK_INSTALL_SC} Wellenwerk_scsynth Wellenwerk_supernova)
  install(DIRECTORY sclang/ DESTINATION ${WELLENWERK_INSTALL_SC}/Classes COMPONENT classes)
  install(DIRECTORY HelpSource DESTINATION ${WELLENWERK_INSTALL_SC} COMPONENT classes)
endif()
if(WELLENWERK_PD)
  wellenwerk_install_host(pd ${WELLENWERK_INSTALL_PD} wellenwerk_pd)
  get_target_property(entries wellenwerk_entry COPIES)
  if(APPLE)
    install(PROGRAMS ${entries} DESTINATION ${WELLENWERK_INSTALL_PD} COMPONENT pd)
  else()
    install(FILES ${entries} DESTINATION ${WELLENWERK_INSTALL_PD} COMPONENT pd)
  endif()
  install(DIRECTORY pd-patches/ DESTINATION ${WELLENWERK_INSTALL_PD} COMPONENT pd)
  add_subdirectory(embed)
endif()
if(TARGET wellenwerk)
  install(TARGETS wellenwerk DESTINATION bin COMPONENT program)
endif()

set_target_properties(wellenwerk_core PROPERTIES EXPORT_NAME core)
install(TARGETS wellenwerk_core EXPORT WellenwerkTargets INCLUDES DESTINATION include)
install(DIRECTORY core/wellenwerk DESTINATION include COMPONENT headers)
install(EXPORT WellenwerkTargets NAMESPACE Wellenwerk:: DESTINATION share/cmake/Wellenwerk COMPONENT headers)
write_basic_package_version_file(WellenwerkConfigVersion.cmake COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES cmake/WellenwerkConfig.cmake cmake/Fftw.cmake cmake/Libraries.cmake
              ${PROJECT_BINARY_DIR}/WellenwerkConfigVersion.cmake
        DESTINATION share/cmake/Wellenwerk COMPONENT headers)

# The GPL asks for the source beside the binaries, and deken for both in its packages.
install(DIRECTORY HelpSource catalogue cli cmake core docs embed pd pd-patches sc sclang scripts test tools unattended
        DESTINATION ${WELLENWERK_INSTALL_PD}/source USE_SOURCE_PERMISSIONS COMPONENT source EXCLUDE_FROM_ALL
        PATTERN __pycache__ EXCLUDE)
install(FILES CMakeLists.txt LICENSE README.md Wellenwerk.quark
        DESTINATION ${WELLENWERK_INSTALL_PD}/source COMPONENT source EXCLUDE_FROM_ALL)
