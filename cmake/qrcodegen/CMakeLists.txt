# Builds qrcodegen, from a copy of this file in the folder `c` of its source.
cmake_minimum_required(VERSION 3.20)
project(qrcodegen C)
add_library(qrcodegen STATIC qrcodegen.c)
set_target_properties(qrcodegen PROPERTIES POSITION_INDEPENDENT_CODE ON)
install(TARGETS qrcodegen DESTINATION lib)
install(FILES qrcodegen.h DESTINATION include)
