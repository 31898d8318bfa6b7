# shellcheck shell=bash disable=SC2154
# Pd and scsynth for Windows, from Debian's newest sources. They have no audio device, and serve only the tests.
# Source it after libraries.sh. The functions use the caller's `tools`, `libraries` and `hosts`.

# usage: compile_each COMPILER AND OPTIONS, with the files on standard input
compile_each() { xargs -n 1 -P "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" "$@" -w -c; }

# Makes bin/pd.exe and bin/pd.dll in the working folder.
make_pd() {
    local source=$hosts/sources/puredata/src
    {
        sed -n '/^SRC = /,/^$/p' "$source/makefile.mingw" | grep -oE '\w+\.c' | grep -v s_entry
        echo s_{audio,midi}_dummy.c
    } | xargs printf '%s\n' | sed "s|.*|'$source/&'|" |
        compile_each "$tools-gcc-posix" -DPD -DPD_INTERNAL -D{WINVER,_WIN32_WINNT}=0x0600 -DUSEAPI_{,MIDI}DUMMY \
            -DWISH='"wish86.exe"'
    mkdir bin
    "$tools-gcc-posix" -shared -static -Wl,--export-all-symbols,--exclude-libs,ALL -o bin/pd.dll ./*.o \
        -lws2_32 -lwinmm -lole32 -lpthread
    "$tools-gcc-posix" -municode "$root/test/slow/windows/pd_entry.c" bin/pd.dll -o bin/pd.exe
    rm ./*.o
}

# Makes scsynth.exe, and plugins/ with the stock plugins that the tests' scores use, in the working folder.
make_scsynth() {
    local source=$hosts/sources/supercollider name options
    local outside=$source/external_libraries
    local portaudio=$outside/portaudio/portaudio_submodule
    mkdir include plugins
    ln -s "$libraries"/include/{boost,sndfile.h,sndfile.hh} include
    for name in Windows Shlobj Shlwapi WinSock2; do echo "#include <${name,,}.h>" > include/$name.h; done
    cat > include/version.cmake << END
include("$source/SCVersion.txt")
file(READ "$source/common/SC_Version.hpp.in" text)
file(CONFIGURE OUTPUT include/SC_Version.hpp CONTENT "#pragma once\n\${text}" @ONLY)
END
    cmake -P include/version.cmake
    options=(-w -D{WIN32_LEAN_AND_MEAN,NOMINMAX,UNICODE,_UNICODE,SC_FFT_GREEN} -D_WIN32_WINNT=0x0600
        -DBOOST_{ALL_NO_LIB,CHRONO_HEADER_ONLY,INTERPROCESS_BOOTSTAMP_IS_SESSION_MANAGER_BASED}
        -DSC_AUDIO_API=SC_AUDIO_API_PORTAUDIO -DSC_MEMORY_ALIGNMENT=32 -Iinclude
        -I"$source"/{include/{common,server,plugin_interface},common,server/scsynth}
        -I"$outside"/{boost_sync/include,TLSF-2.4.6/src,nova-tt,nova-simd,.} -I"$portaudio"/{include,src/common,src/os/win})
    # As one unit where the files allow it, so that Boost.Asio is parsed once.
    printf '#include "%s.cpp"\n' SC_{BufGen,ComPort,CoreAudio,GraphDef,Group,Lib_Cintf,Lib,MiscCmds,Node,Rate,Str4} \
        SC_{UnitDef,World,PortAudio} Rendezvous scsynth_main \
        SC_{AllocPool,Errors,Reply,StringBuffer,StringParser,ServerBootDelayWarning,PaUtils} Samp > joined.cpp
    printf "'%s'\n" joined.cpp "$source"/server/scsynth/SC_{Graph,Unit,SequencedCommand}.cpp \
        "$source"/common/{SC_{Filesystem_win,fftlib,Win32Utils},sc_popen}.cpp |
        compile_each "$tools-g++-posix" -std=gnu++17 -Wa,-mbig-obj "${options[@]}"
    printf "'%s'\n" "$portaudio"/src/common/pa_{allocation,converters,cpuload,debugprint,dither,front,process,stream,trace}.c \
        "$portaudio"/src/os/win/pa_win_{hostapis,util}.c "$source/common/fftlib.c" "$outside/TLSF-2.4.6/src/tlsf.c" |
        compile_each "$tools-gcc-posix" -I"$portaudio"/{include,src/common,src/os/win} -I"$source"/{include/,}common
    "$tools-g++-posix" -static -municode ./*.o -o scsynth.exe "$libraries"/lib/lib{sndfile,FLAC,vorbisenc,vorbis,opus,ogg}.a \
        -lwsock32 -lws2_32 -lwinmm -lole32 -luuid -lshlwapi
    for name in {IO,Trigger,LF,Delay,Demand,BinaryOp,Osc}UGens; do
        "$tools-g++-posix" -std=gnu++17 "${options[@]}" -shared -static "$source/server/plugins/$name.cpp" -o "plugins/$name.scx"
    done
    rm -r ./*.o include joined.cpp
}

# The authors' archives, without Debian's patches, which are for Linux.
unpack_host_sources() {
    local draft=$hosts/sources.draft package
    rm -rf "$draft"
    read_index "$draft" deb-src "$(dpkg --print-architecture)" forky
    private_apt "$draft" source --download-only --tar-only puredata supercollider > /dev/null
    for package in puredata supercollider; do
        mkdir -p "$draft/files/$package"
        tar -xf "$draft/$package"_*.orig.tar.* --strip-components=1 -C "$draft/files/$package"
    done
    mv "$draft/files" "$hosts/sources"
    rm -r "$draft"
}

# Builds `hosts`/pd and `hosts`/scsynth. Each appears only when it is complete, and is then left alone.
build_hosts() {
    local host
    [ -d "$hosts/sources" ] || unpack_host_sources
    for host in pd scsynth; do
        [ ! -d "$hosts/$host" ] || continue
        echo "Building $host"
        rm -rf "$hosts/$host.draft"
        mkdir -p "$hosts/$host.draft"
        (cd "$hosts/$host.draft" && "make_$host")
        mv "$hosts/$host.draft" "$hosts/$host"
    done
}
