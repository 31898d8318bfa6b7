add_library(catalogue STATIC catalogue.cpp wavesets.cpp turntable.cpp directivity.cpp water.cpp passages.cpp)
set_target_properties(catalogue PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(catalogue INTERFACE .)
wellenwerk_source_target(catalogue)
