# shellcheck shell=bash disable=SC2034,SC2154
# What the checks that build with Clang's sanitizers share. Source it after common.sh.

memory_flags="-fsanitize=address,undefined,float-cast-overflow -fno-sanitize=vptr,function,object-size"
memory_flags+=" -fno-sanitize-recover=all"
export UBSAN_OPTIONS=print_stacktrace=1

# usage: configure_check NAME FLAGS [CMAKE OPTIONS]
# Moves `build` to the check's own folder.
configure_check() {
    build=$build/checks/$1
    export WELLENWERK_BUILD=$build
    configure_tests -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=Sanitize -DWELLENWERK_WERROR=ON \
        -DCMAKE_CXX_FLAGS="$2 -gline-tables-only" "${joined[@]}" "${@:3}"
    # Clang 14's runtimes crash at random where the kernel spreads addresses over more than 28 bits.
    steady=(setarch -R)
    "${steady[@]}" true 2> /dev/null || steady=(env)
}
