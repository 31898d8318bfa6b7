# scripts/checks/threads builds it, with ThreadSanitizer.
find_package(Threads REQUIRED)
add_executable(threads EXCLUDE_FROM_ALL processors_test.cpp snapshot_test.cpp workers_test.cpp jobs_test.cpp
                                        ${PROJECT_SOURCE_DIR}/pd/jobs.cpp)
target_include_directories(threads PRIVATE ${PROJECT_SOURCE_DIR})
target_include_directories(threads SYSTEM PRIVATE ${WELLENWERK_PD_INCLUDE})
target_link_libraries(threads PRIVATE core_test_main catalogue Threads::Threads)
