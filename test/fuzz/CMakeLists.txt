# scripts/checks/fuzz builds it, with Clang.
add_executable(fuzz EXCLUDE_FROM_ALL main.cpp tables.cpp stored.cpp pd.cpp replies.cpp container.cpp hours.cpp
                                     ${PROJECT_SOURCE_DIR}/catalogue/job_json.cpp ${PROJECT_SOURCE_DIR}/cli/sound/container.cpp)
file(GLOB networks CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/catalogue/networks*.cpp)
target_sources(fuzz PRIVATE network.cpp network_messages.cpp ${networks})
target_sources(fuzz PRIVATE show.cpp ${PROJECT_SOURCE_DIR}/cli/show/door.cpp ${PROJECT_SOURCE_DIR}/cli/show/touches.cpp)
wellenwerk_source_target(fuzz)
target_include_directories(fuzz PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/catalogue)
target_include_directories(fuzz SYSTEM PRIVATE ${WELLENWERK_PD_INCLUDE})
set_source_files_properties(tables.cpp PROPERTIES COMPILE_OPTIONS -O1)
target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
