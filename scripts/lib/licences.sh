# shellcheck shell=bash disable=SC2154
# The terms of others' code inside our binaries, which each package carries in its folder `licences`.

# usage: add_licence NAME FILE
add_licence() {
    local name=${2##*/}
    install -D -m 644 "$2" "$build/licences/$1/${name%.[Tt][Xx][Tt]}.txt"
}

# Starts the folder for `build` with what the binaries of every system hold. SuperCollider's headers have our own licence.
gather_licences() {
    local name boost
    rm -rf "$build/licences"
    for name in libfftw3 libcli11 nlohmann-json3 libxxhash libqrcodegen puredata; do
        add_licence "${name#lib}" "/usr/share/doc/$name-dev/copyright"
    done
    # Debian's file for Boost has 2 MB, since it lists every author. One of its paragraphs is the licence.
    boost=$(dpkg-query -W -f '${Depends}' libboost-dev)
    mkdir "$build/licences/boost"
    awk -v RS= '/^License: BSL-1.0\n/ { print; found = 1 } END { exit !found }' "/usr/share/doc/${boost%% *}/copyright" \
        > "$build/licences/boost/LICENSE.txt"
    configure -DWELLENWERK_LICENCES="$build/licences"
}

# usage: expect_licences PACKAGE
expect_licences() {
    local list=(cmake -E tar tf) gathered=("$build"/licences/*)
    [[ $1 != *.deb ]] || list=(dpkg-deb --contents)
    expect "the licences in ${1##*/}" "$("${list[@]}" "$1" | sed -n 's|.*/licences/\([^/]*\)/.*\.txt$|\1|p' | sort -u | xargs)" \
        "$(printf '%s\n' "${gathered[@]##*/}" | sort | xargs)"
}
