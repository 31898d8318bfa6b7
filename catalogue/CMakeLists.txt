add_library(catalogue STATIC catalogue.cpp wavesets.cpp turntable.cpp directivity.cpp water.cpp passages.cpp
                             all_jobs.cpp wavesets_jobs.cpp turntable_jobs.cpp directivity_jobs.cpp layouts.cpp
                             child.cpp job_json.cpp job_runner.cpp check/check.cpp check/files.cpp
                             check/instruments.cpp)
file(GLOB networks CONFIGURE_DEPENDS networks*.cpp)
target_sources(catalogue PRIVATE ${networks} show_link.cpp show_settings.cpp show_tap.cpp)
# Without fused multiplications, a small network moves alike to the last bit on each instruction set, however chaotic.
set_source_files_properties(networks_step.cpp PROPERTIES COMPILE_OPTIONS -ffp-contract=off)
set_source_files_properties(check/check.cpp PROPERTIES
  COMPILE_DEFINITIONS "WELLENWERK_SYSTEM=\"${CMAKE_SYSTEM_NAME}\"")
target_sources(catalogue PRIVATE system/folder_lock_$<IF:$<BOOL:${WIN32}>,windows,posix>.cpp)
target_include_directories(catalogue SYSTEM PRIVATE ${WELLENWERK_JSON_INCLUDE} ${WELLENWERK_BOOST_INCLUDE})
target_link_libraries(catalogue PRIVATE ${CMAKE_DL_LIBS})
set_target_properties(catalogue PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(catalogue INTERFACE .)
wellenwerk_source_target(catalogue)

# Boost 1.74 derives from std::unary_function, which Clang's library has dropped.
set_source_files_properties(child.cpp PROPERTIES COMPILE_DEFINITIONS _LIBCPP_ENABLE_CXX17_REMOVED_UNARY_BINARY_FUNCTION)

# Every host links the catalogue, and so gets these too.
if(WIN32)
  target_compile_definitions(catalogue PUBLIC NOMINMAX WIN32_LEAN_AND_MEAN)
  target_link_libraries(catalogue PRIVATE ws2_32)
endif()
if(MINGW)
  # Users have none of the compiler's DLLs.
  target_link_options(catalogue INTERFACE -static)
  # GCC 12 puts a `static constexpr std::array table{...}` into .data in some files and .rdata in others, and the
  # linker merges only copies whose sections have one name. The other systems' linkers still find true duplicates.
  target_link_options(catalogue INTERFACE LINKER:--allow-multiple-definition)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 12.3)
    set(conversion _ZNKSt7codecvtIwciE5do_inERiPKcS3_RS3_PwS5_RS5_)
    target_sources(catalogue PRIVATE system/utf8_paths_mingw.cpp)
    set_source_files_properties(system/utf8_paths_mingw.cpp PROPERTIES
      COMPILE_DEFINITIONS "WELLENWERK_CONVERSION=\"${conversion}\"")
    target_link_options(catalogue INTERFACE LINKER:--wrap=${conversion},--undefined=__wrap_${conversion})
  endif()
  # See support/simd/isa.hpp.
  include(CheckCXXCompilerFlag)
  check_cxx_compiler_flag(-Wa,-muse-unaligned-vector-move WELLENWERK_HAS_UNALIGNED_MOVES)
  if(WELLENWERK_HAS_UNALIGNED_MOVES)
    target_compile_options(catalogue PUBLIC -Wa,-muse-unaligned-vector-move)
    target_compile_definitions(catalogue PUBLIC WELLENWERK_UNALIGNED_MOVES)
  endif()
endif()
