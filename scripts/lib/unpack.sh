# shellcheck shell=bash
# Debian's packages for other systems, unpacked into a folder. It needs no root, and apt's own state stays as it is.

# shellcheck source=/dev/null
codename=$(. /etc/os-release && echo "${VERSION_CODENAME:-}")

# usage: private_apt FOLDER ARGUMENTS
private_apt() {
    (cd "$1" && apt-get -qq -o Dir::Etc::SourceList="$1/sources.list" -o Dir::Etc::SourceParts=- \
        -o Dir::State::Lists="$1/lists" -o Dir::State::status=/dev/null -o Dir::Cache="$1" \
        -o Acquire::Languages=none -o Acquire::Retries=3 -o APT::Sandbox::User="$(id -un)" "${@:2}")
}

# The mirror that this machine uses.
debian_mirror() {
    # shellcheck disable=SC2016
    apt-get indextargets --no-release-info --format '$(REPO_URI)' "Release: $codename" 'Component: main' |
        sed -n 1p | grep . && return
    echo "This check takes packages from Debian, and apt knows no mirror for '$codename'." >&2
    return 1
}

# usage: read_index FOLDER deb|deb-src ARCHITECTURE SUITE
read_index() {
    local mirror keyring=/usr/share/keyrings/debian-archive-keyring.gpg
    mirror=$(debian_mirror) || return
    mkdir -p "$1/lists/partial"
    echo "$2 [arch=$3 signed-by=$keyring] $mirror $4 main" > "$1/sources.list"
    private_apt "$1" -o APT::Architecture="$3" update --error-on=any
}

# usage: unpack_packages FOLDER ARCHITECTURE SUITE PACKAGES
# FOLDER appears only when it is complete, and is then left alone.
unpack_packages() {
    local draft=$1.draft package
    [ ! -d "$1" ] || return 0
    rm -rf "$draft"
    read_index "$draft" deb "$2" "$3" || return
    private_apt "$draft" -o APT::Architecture="$2" download "${@:4}" || return
    for package in "$draft"/*.deb; do dpkg-deb -x "$package" "$draft/files" || return; done
    mv "$draft/files" "$1" && rm -rf "$draft"
}

# usage: write_launchers FOLDER
# FOLDER/launchers gets a script for each host in FOLDER, which runs it on the libraries beside it.
write_launchers() {
    local host
    mkdir -p "$1/launchers"
    cat > "$1/launchers/launch" << 'END'
#!/bin/sh
here=${0%/*} program=${0##*/} preload=
usr=${here%/*}/usr
lib=$(echo "$usr"/lib/*-linux-gnu*)
case $program in
    pd-gui) exec wish "$usr/lib/puredata/tcl/pd-gui.tcl" "$@" ;;
    pd) program=puredata && set -- -guicmd "$here/pd-gui" "$@" ;;
    pd64) program=puredata64 preload=libmvec.so.1 ;; # Debian's pmpd3d for it uses this library, and does not link it
esac
export QT_PLUGIN_PATH="$lib/qt6/plugins" QTWEBENGINEPROCESS_PATH="$usr/lib/qt6/libexec/QtWebEngineProcess"
export QTWEBENGINE_RESOURCES_PATH="$usr/share/qt6/resources"
exec "$lib"/ld-linux*.so.? --library-path "$lib:$lib/pulseaudio:$lib/libproxy:$usr/lib" \
    ${preload:+--preload $preload} "$usr/bin/$program" "$@"
END
    chmod +x "$1/launchers/launch"
    for host in scsynth supernova sclang puredata puredata64 pd-gui; do
        [ ! -e "$1/usr/bin/$host" ] || ln -sf launch "$1/launchers/${host/puredata/pd}"
    done
}

# usage: unpack_system FOLDER ARCHITECTURE SUITE PACKAGES
# As unpack_packages, with all that they need. DEBIAN/ tells dpkg-shlibdeps which package has which library.
unpack_system() {
    local draft=$1.draft package list
    [ ! -d "$1" ] || return 0
    rm -rf "$draft"
    read_index "$draft" deb "$2" "$3" || return
    mkdir -p "$draft/archives/partial" "$draft/files/DEBIAN"
    private_apt "$draft" -o APT::Architecture="$2" -o APT::Architectures="$2" -o Debug::NoLocking=1 \
        install -y --download-only --no-install-recommends "${@:4}" > /dev/null || return
    for package in "$draft"/archives/*.deb; do
        dpkg-deb --fsys-tarfile "$package" | tar -x --keep-directory-symlink -C "$draft/files" || return
        for list in symbols shlibs; do
            dpkg-deb --info "$package" $list >> "$draft/files/DEBIAN/$list" 2> /dev/null || true
        done
    done
    mv "$draft/files" "$1" && rm -rf "$draft"
}

# usage: unpack_hosts FOLDER SUITE PACKAGES
# Hosts from another release, with all that they need. Tests use them if WELLENWERK_HOSTS names FOLDER.
unpack_hosts() {
    unpack_system "$1" "$(dpkg --print-architecture)" "${@:2}" && { [ -d "$1/launchers" ] || write_launchers "$1"; }
}

# usage: unpack_sources FOLDER SUITE PACKAGES
# Each package's source goes into FOLDER/PACKAGE, with Debian's patches, and is then left alone.
unpack_sources() {
    local draft=$1/.draft-$$ package part missing=()
    for package in "${@:3}"; do [ -d "$1/$package" ] || missing+=("$package"); done
    [ ${#missing[@]} -gt 0 ] || return 0
    read_index "$draft" deb-src "$(dpkg --print-architecture)" "$2" || return
    # apt checks these against the signed index. The authors' own signatures, which some mirrors lack, add nothing.
    for part in tar diff; do
        private_apt "$draft" source --download-only --$part-only "${missing[@]}" > /dev/null || return
    done
    for package in "${missing[@]}"; do
        mkdir "$draft/$package"
        tar -xf "$draft/$package"_*.orig.tar.* --strip-components=1 -C "$draft/$package" &&
            tar -xf "$draft/$package"_*.debian.tar.* -C "$draft/$package" &&
            dpkg-source --before-build "$draft/$package" > /dev/null &&
            mv -T "$draft/$package" "$1/$package" || return
    done
    rm -rf "$draft"
}
