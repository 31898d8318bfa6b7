# The build type Sanitize, whose flags come from scripts/checks. Optimising instrumented code takes long, so the
# hosts' own code goes without.

target_compile_options(catalogue PRIVATE -O1)
# GCC's name for it, which Clang lacks: the sanitizer has replaced the allocator already.
target_compile_definitions(core_tables PRIVATE __SANITIZE_ADDRESS__)

# Two cases repeat what their neighbours run for so long that they would take more time than all the others.
set_tests_properties(core/directivity PROPERTIES ENVIRONMENT
                     "BOOST_TEST_RUN_FILTERS=!every_count_and_shape_is_whole_and_continuous")
set_tests_properties(core/wavesets PROPERTIES ENVIRONMENT
                     "BOOST_TEST_RUN_FILTERS=!waveset_live_input/nothing_changes_past_2_to_the_24*")

# Both servers pack a synth's Units and their arrays on multiples of four bytes, pointers and all.
foreach(server scsynth supernova)
  target_compile_options(Wellenwerk_${server} PRIVATE -fno-sanitize=alignment)
endforeach()
