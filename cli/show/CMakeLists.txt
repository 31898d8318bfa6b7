# `wellenwerk show`, with the files of its page.
file(GLOB_RECURSE page CONFIGURE_DEPENDS page/*.html page/*.css page/*.js page/*.svg page/*.png page/*.webmanifest)
list(FILTER page EXCLUDE REGEX "/page/(.*\\.config\\.js$|\\.|node_modules/)")
set(embed ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
add_custom_command(OUTPUT page_files.cpp DEPENDS ${page} ${embed}
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${CMAKE_CURRENT_SOURCE_DIR}/page "-DFILES=${page}" -DTO=page_files.cpp -P ${embed}
  VERBATIM)

add_library(show OBJECT address.cpp command.cpp door.cpp files.cpp qr_code.cpp server.cpp touches.cpp page_files.cpp
                        ../system/machine_$<IF:$<BOOL:${WIN32}>,windows,posix>.cpp)
set_source_files_properties(page_files.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)  # the linter does not build it
wellenwerk_source_target(show)
target_include_directories(show PRIVATE .)
target_include_directories(show SYSTEM PRIVATE ${WELLENWERK_JSON_INCLUDE} ${WELLENWERK_BOOST_INCLUDE})
target_link_libraries(show PRIVATE catalogue)
# Its time goes into the system's calls, and optimising its templates takes long.
target_compile_options(show PRIVATE $<$<CONFIG:Release>:-O1>)
# Boost 1.74 derives from std::unary_function, which Clang's library has dropped.
set_source_files_properties(server.cpp PROPERTIES COMPILE_DEFINITIONS _LIBCPP_ENABLE_CXX17_REMOVED_UNARY_BINARY_FUNCTION)
if(WIN32)
  target_link_libraries(show PRIVATE ws2_32 mswsock iphlpapi bcrypt shell32)
  set_source_files_properties(server.cpp PROPERTIES COMPILE_OPTIONS $<$<BOOL:${MINGW}>:-Wa,-mbig-obj>)
endif()

# The static one comes first, so that a package needs nothing more of the user's system.
find_path(WELLENWERK_QRCODEGEN_INCLUDE qrcodegen.h PATH_SUFFIXES qrcodegen)
find_library(WELLENWERK_QRCODEGEN NAMES libqrcodegen.a qrcodegen)
if(WELLENWERK_QRCODEGEN AND WELLENWERK_QRCODEGEN_INCLUDE)
  set_source_files_properties(qr_code.cpp PROPERTIES COMPILE_DEFINITIONS WELLENWERK_QRCODEGEN)
  target_include_directories(show SYSTEM PRIVATE ${WELLENWERK_QRCODEGEN_INCLUDE})
  target_link_libraries(show PRIVATE ${WELLENWERK_QRCODEGEN})
else()
  message(WARNING "qrcodegen was not found, so the show will have no QR code. "
                  "On Debian it is libqrcodegen-dev. For other systems see docs/install.md.")
endif()
