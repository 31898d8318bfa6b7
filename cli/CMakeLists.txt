find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

add_executable(wellenwerk main.cpp describe.cpp)
target_link_libraries(wellenwerk PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
wellenwerk_stage_binary(wellenwerk ${WELLENWERK_STAGE}/bin)
# Parsing arguments takes no time, and optimising its templates takes long.
set_source_files_properties(main.cpp describe.cpp PROPERTIES COMPILE_OPTIONS -O0)
