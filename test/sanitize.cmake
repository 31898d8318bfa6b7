# The build type Sanitize, whose flags come from scripts/checks. Optimising instrumented code takes long, so the
# hosts' own code goes without.

target_compile_options(catalogue PRIVATE -O1)
# GCC's name for it, which Clang lacks: the sanitizer has replaced the allocator already.
target_compile_definitions(core_tables PRIVATE __SANITIZE_ADDRESS__)
