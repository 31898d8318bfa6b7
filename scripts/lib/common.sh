# shellcheck shell=bash
# What the scripts share: finding the project, installing packages, building.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=${WELLENWERK_BUILD:-$root/build}
export WELLENWERK_BUILD=$build
# Debian's own Python is the one that sees Debian's packages.
python=${WELLENWERK_PYTHON:-/usr/bin/python3}

# The Debian packages for a purpose.
packages_for() {
    case $1 in
        build) packages_for compile && packages_for sc-headers && packages_for pd-headers ;;
        compile) echo g++ cmake make libcli11-dev nlohmann-json3-dev libsndfile1-dev libmpg123-dev libfftw3-dev \
            libboost-dev libxxhash-dev libqrcodegen-dev ;;
        sc-headers) echo supercollider-dev ;;
        pd-headers) echo puredata-dev ;;
        play) echo supercollider-server supercollider-language supercollider-common puredata-core \
            python3 python3-numpy python3-scipy python3-soundfile python3-matplotlib libnetcdf-dev ;;
        test) echo supercollider-supernova libboost-test-dev python3-pytest python3-pytest-xdist \
            python3-netcdf4 ccache ninja-build jackd2 xvfb xdotool imagemagick puredata-gui fonts-dejavu-core ffmpeg \
            iproute2 openbox chromium chromium-driver python3-selenium zbar-tools ;;
        pianos) echo fluidsynth sox fluid-soundfont-gm timgm6mb-soundfont ;;
        live) echo jackd2 ;;
        bench) echo libbenchmark-dev libsamplerate0-dev pd-pmpd sc3-plugins-server aubio-tools time jackd2 \
            chromium chromium-driver python3-selenium python3-pytest ;;
        sanitizers) echo clang libclang-rt-dev llvm ;;
        arm) echo g++-aarch64-linux-gnu g++-arm-linux-gnueabihf qemu-user ;;
        windows) echo g++-mingw-w64-x86-64-posix ;;
        wine) echo wine wine64 ;;
        macos) echo clang lld llvm libfast-float-dev ;;
        libraries) echo dpkg-dev patch ninja-build ;;
        packages) echo git unzip dpkg-dev file mmdebstrap ;;
        lint) echo git clang-format clang-tidy shellcheck pyflakes3 mypy node-typescript eslint ;;
    esac
}

# Installs what is missing for these purposes, and says what that is.
install_packages() {
    local purpose package missing=() as_root=()
    if ! command -v dpkg-query > /dev/null; then
        echo "On this system no packages are installed for you. docs/install.md says which a build needs." >&2
        return
    fi
    for purpose; do
        for package in $(packages_for "$purpose"); do
            dpkg-query -W -f '${db:Status-Status}\n' "$package" 2> /dev/null | grep -qx installed ||
                missing+=("$package")
        done
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    echo "Installing missing packages: ${missing[*]}"
    if [ "$(id -u)" != 0 ]; then
        command -v sudo > /dev/null || {
            echo "There is no sudo here. As root, run: apt-get install ${missing[*]}" >&2
            exit 1
        }
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update -qq || echo "Could not refresh every package list; trying with the old ones." >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" > /dev/null
}

configure() {
    cmake -S "$root" -B "$build" --log-level=WARNING "$@" > /dev/null
}

# CMake reads these two variables only for a new build folder, so an older one stays as it was made.
configure_tests() {
    CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja} CMAKE_CXX_COMPILER_LAUNCHER=${CMAKE_CXX_COMPILER_LAUNCHER-ccache} \
        configure -DWELLENWERK_TESTS=ON -DWELLENWERK_JOIN_TESTS=ON -DWELLENWERK_PYTHON="$python" "$@"
}

# Headers take most of Clang's time, so its checks and clang-tidy take each target's files as one. The ordinary build
# does not, and so shows what a file forgets to include.
# shellcheck disable=SC2034
joined=(-DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0)

compile() {
    cmake --build "$build" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" "$@"
}

run_python() {
    PYTHONPATH=$root:$root/test "$python" -B "$@"
}

# usage: expect WHAT FOUND WANTED
expect() {
    [ "$2" = "$3" ] || {
        echo "FAILED: $1: found '$2', wanted '$3'" >&2
        exit 1
    }
    echo "ok: $1: $2"
}
