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

# usage: read_index FOLDER deb|deb-src ARCHITECTURE SUITE
# The index comes from the mirror that this machine uses.
read_index() {
    local mirror keyring=/usr/share/keyrings/debian-archive-keyring.gpg
    # shellcheck disable=SC2016
    mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' "Release: $codename" 'Component: main' |
        sed -n 1p)
    if [ -z "$mirror" ]; then
        echo "This check takes packages from Debian, and apt knows no mirror for '$codename'." >&2
        return 1
    fi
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

# usage: unpack_sources FOLDER PACKAGES
# Each package's upstream source goes into FOLDER/PACKAGE.
unpack_sources() {
    local draft=$1.draft package
    [ ! -d "$1" ] || return 0
    rm -rf "$draft"
    read_index "$draft" deb-src "$(dpkg --print-architecture)" "$codename" || return
    private_apt "$draft" source --download-only "${@:2}" > /dev/null || return
    for package in "${@:2}"; do
        mkdir -p "$draft/files/$package"
        tar -xf "$draft/$package"_*.orig.tar.?z --strip-components=1 -C "$draft/files/$package" || return
    done
    mv "$draft/files" "$1" && rm -rf "$draft"
}
