# shellcheck shell=bash disable=SC2154
# Static libraries for systems that Debian has no packages for, built from Debian's sources.
# Source it after release.sh and unpack.sh. The functions use these of the caller's variables:
#   libraries   the folder that gets lib/ and include/
#   toolchain   CMake's options for that system

# usage: build_once NAME COMMAND...
# Runs COMMAND in an empty folder, unless that same command has built the library NAME before.
build_once() {
    local stamp=$libraries/built/$1 work=$libraries/work/$1 recipe=${*:2}
    recipe=${recipe//"$root"/}
    [ ! -f "$stamp" ] || [ "$(< "$stamp")" != "$recipe" ] || return 0
    echo "Building $1"
    unpack_sources "$cross/sources" "$codename" "$1"
    rm -rf "$stamp" "$work"
    mkdir -p "${stamp%/*}" "$work"
    (cd "$work" && "${@:2}") > "$work.log" 2>&1 || { tail -n 40 "$work.log" >&2 && return 1; }
    echo "$recipe" > "$stamp"
    rm -rf "$work" "$work.log"
}

# usage: with_cmake SOURCE OPTIONS
with_cmake() {
    PKG_CONFIG_LIBDIR=$libraries/lib/pkgconfig cmake -S "$cross/sources/$1" -B . -G Ninja \
        -DCMAKE_BUILD_TYPE=Release -DCMAKE_C_FLAGS_RELEASE="-O2 -DNDEBUG -DFLAC__NO_DLL" \
        -DCMAKE_{FIND_ROOT_PATH,INSTALL_PREFIX}="$libraries" -DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_C_VISIBILITY_PRESET=hidden \
        -DCMAKE_POLICY_DEFAULT_CMP0063=NEW -DBUILD_{SHARED_LIBS,TESTING}=OFF "${@:2}" &&
        build=. compile --target install
}

# usage: with_configure SOURCE OPTIONS
with_configure() {
    "$cross/sources/$1/configure" --prefix="$libraries" --disable-shared --disable-dependency-tracking "${@:2}" &&
        make -j "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" install
}

# usage: build_fftw OPTIONS OF ITS CONFIGURE SCRIPT
# FFTW's own CMake files have no NEON.
build_fftw() {
    build_once fftw3 with_configure fftw3 --enable-single --disable-{fortran,doc} CFLAGS="-O2 -fvisibility=hidden" "$@"
}

# libsndfile with its codecs, and libmpg123. The program hands MP3 to the latter itself.
build_sound_libraries() {
    build_once libogg with_cmake libogg "${toolchain[@]}" -DINSTALL_DOCS=OFF
    build_once libvorbis with_cmake libvorbis "${toolchain[@]}"
    # Stack protection would need a library of MinGW's.
    build_once flac with_cmake flac "${toolchain[@]}" -DBUILD_{CXXLIBS,PROGRAMS,EXAMPLES,DOCS}=OFF \
        -DINSTALL_MANPAGES=OFF -DWITH_{ASM,FORTIFY_SOURCE,STACK_PROTECTOR}=OFF
    unpack_sources "$cross/sources" "$codename" opus
    touch "$cross/sources/opus/opus_buildtype.cmake" # Opus 1.3.1 includes this file, and lacks it
    build_once opus with_cmake opus "${toolchain[@]}" -DOPUS_STACK_PROTECTOR=OFF \
        -DOPUS_X86_MAY_HAVE_{SSE,SSE2,SSE4_1,AVX}=OFF
    build_once libsndfile with_cmake libsndfile "${toolchain[@]}" -DBUILD_{PROGRAMS,EXAMPLES}=OFF -DENABLE_{MPEG,CPACK}=OFF
    build_once mpg123 with_cmake mpg123/ports/cmake "${toolchain[@]}" -DBUILD_{LIBOUT123,PROGRAMS}=OFF
}

# usage: make_zlib CMAKE'S OPTIONS
# Its own target `install` would make a shared library too, from a file that Debian leaves out.
make_zlib() {
    install -D /dev/null "$cross/sources/zlib/win32/zlib1.rc" &&
        cmake -S "$cross/sources/zlib" -B . -G Ninja -DCMAKE_C_FLAGS_RELEASE="-O2 -fvisibility=hidden" \
            -DCMAKE_BUILD_TYPE=Release "$@" &&
        build=. compile --target zlibstatic &&
        cp --remove-destination libz*.a "$libraries/lib/libz.a" &&
        cp --remove-destination zconf.h "$cross/sources/zlib/zlib.h" "$libraries/include"
}

# HDF5, with which the program reads SOFA files, and zlib for the compressed ones.
build_hdf5() {
    build_once zlib make_zlib "${toolchain[@]}"
    # Debian 12's HDF5 runs programs while it builds. That of Debian 13 needs none.
    unpack_sources "$cross/sources" trixie hdf5
    # Reading spends its time in zlib, and optimising HDF5 takes long.
    build_once hdf5 with_cmake hdf5 "${toolchain[@]}" -DCMAKE_C_FLAGS_RELEASE="-O0 -DNDEBUG -I$libraries/include" \
        -DH5_ZLIB_HEADER=zlib.h -DHDF5_BUILD_{TOOLS,UTILS,EXAMPLES,HL_LIB}=OFF -DHDF5_{DISABLE_COMPILER_WARNINGS,NO_PACKAGES}=ON \
        -DHDF5_ENABLE_{SZIP_SUPPORT,EMBEDDED_LIBINFO,NONSTANDARD_FEATURES}=OFF -DHDF5_USE_FILE_LOCKING=OFF \
        -DCMAKE_PROJECT_HDF5_INCLUDE="$root/cmake/Hdf5Build.cmake" -DCMAKE_C_COMPILER_LAUNCHER=
}

# qrcodegen, for the show's QR code. It has no CMake files of its own.
build_qrcodegen() {
    unpack_sources "$cross/sources" trixie qr-code-generator
    cp -p "$root/cmake/qrcodegen/CMakeLists.txt" "$cross/sources/qr-code-generator/c"
    build_once qr-code-generator with_cmake qr-code-generator/c "${toolchain[@]}"
}

# These headers are the same on every system. The rest of /usr/include must stay out of sight.
lend_headers() {
    mkdir -p "$libraries"/{include,lib,cmake}
    ln -sf -t "$libraries/include" /usr/include/{pd,SuperCollider,CLI,nlohmann,boost,xxhash.h,fast_float}
    echo 'add_library(CLI11::CLI11 INTERFACE IMPORTED)' > "$libraries/cmake/CLI11Config.cmake"
    echo 'add_library(nlohmann_json::nlohmann_json INTERFACE IMPORTED)' > "$libraries/cmake/nlohmann_jsonConfig.cmake"
}

# Adds the terms of the libraries that were built to those that gather_licences found.
add_licences_of_libraries() {
    local name file
    for name in "$libraries"/built/*; do
        name=${name##*/}
        for file in "$cross/sources/$name"/{COPYING*,LICENSE*,debian/copyright}; do
            [ ! -f "$file" ] || add_licence "$name" "$file"
        done
    done
}

# Configures the project in `build`, for that system. Without build_hdf5, the program loads netCDF as on Linux.
configure_on_libraries() {
    local archives=("$libraries"/lib/lib{sndfile,FLAC,vorbisenc,vorbis,opus,ogg}.a) hdf5=
    [ ! -f "$libraries/built/hdf5" ] || hdf5="$libraries/lib/libhdf5.a;$libraries/lib/libz.a"
    configure "${toolchain[@]}" -DCMAKE_FIND_ROOT_PATH="$libraries" -DCMAKE_BUILD_TYPE="$build_type" \
        -DWELLENWERK_WERROR=ON -D{CLI11,nlohmann_json}_DIR="$libraries/cmake" -DWELLENWERK_HDF5="$hdf5" \
        -DWELLENWERK_SNDFILE="$(IFS=';' && echo "${archives[*]}")" --no-warn-unused-cli
}

# usage: expect_libraries_inside NM KERNEL PROGRAM MODULE...
# KERNEL is one of FFTW's vector kernels. libsndfile's build drops its codecs in silence if it misses one.
expect_libraries_inside() {
    local file name
    for file in "${@:3}"; do
        expect "$2 in ${file##*/}" "$("$1" --defined-only "$file" | grep -cE " _?$2$")" 1
    done
    for name in FLAC__stream_decoder_new vorbis_synthesis opus_multistream_decode_float mpg123_read qrcodegen_encodeText; do
        expect "$name in ${3##*/}" "$("$1" --defined-only "$3" | grep -cE " _?$name$")" 1
    done
}
