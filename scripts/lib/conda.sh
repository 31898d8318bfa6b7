# shellcheck shell=bash
# Programs that Debian lacks, from conda-forge.

# usage: install_from_conda FOLDER PACKAGE...
# They appear in FOLDER/bin. A FOLDER that is complete is left alone.
install_from_conda() {
    ! compgen -G "$1/conda-meta/${2%%=*}-[0-9]*.json" > /dev/null || return 0
    command -v micromamba > /dev/null || { echo "Debian has no ${2%%=*}, so this needs micromamba." >&2 && return 1; }
    micromamba create --quiet --yes --prefix "$1" --override-channels --channel conda-forge "${@:2}"
}
