# shellcheck shell=bash
# Warns of other copies that the hosts would load beside the installed one.

# The entries of one list in sclang's configuration file.
configured_paths() {
    [ -f "$2" ] || return 0
    sed -n "/^$1:/,/^[^[:space:]-]/s/^[[:space:]]*-[[:space:]]*//p" "$2" | sed -E "s/^[\"'](.*)[\"']$/\1/; s|^~|$HOME|; s|/$||"
}

# usage: warn_of_classes SOURCE INSTALLED CONFIGURATION FOLDER...
# Names each extension and Quark, but for INSTALLED, that defines one of the classes in SOURCE.
warn_of_classes() {
    local source=$1 installed=$2 configuration=$3 names folder place path places=()
    local skipped=(-iname ignore -o -iname help -o -name .git -o -path "$installed")
    shift 3
    names=$(grep -rhoE '^[A-Z][A-Za-z0-9_]*' "$source" | paste -sd '|' -)
    for folder; do places+=("$folder"/*); done
    while IFS= read -r path; do places+=("$path"); done < <(configured_paths includePaths "$configuration")
    while IFS= read -r path; do skipped+=(-o -path "$path"); done < <(configured_paths excludePaths "$configuration")
    for place in "${places[@]}"; do
        [ ! "$place" -ef "$installed" ] || continue
        path=$(find -L "$place" \( "${skipped[@]}" \) -prune -o -name '*.sc' \
            -exec grep -lE "^($names)[[:space:]]*([:{]|$)" {} + 2> /dev/null || true)
        case $path in
            "") continue ;;
            *WellenwerkUGen.sc*)
                echo "Warning: $place is a second copy of the classes, so sclang's class library will not compile."
                if [ -f "$place/Wellenwerk.quark" ]; then
                    echo "  To keep that Quark, run scripts/install --plugins-only. Or uninstall the Quark."
                else
                    echo "  Remove it, or run scripts/install --uninstall."
                    [ ! -f /var/lib/dpkg/info/wellenwerk.list ] || echo "  For the Debian package: sudo apt remove wellenwerk"
                fi
                ;;
            *)
                echo "Warning: $place has classes with the names of Wellenwerk's, as RTWaveSets does."
                echo "  Remove it, or sclang's class library will not compile. One is in ${path%%$'\n'*}"
                ;;
        esac
    done >&2
}

# usage: warn_of_externals INSTALLED FOLDER...
warn_of_externals() {
    local installed=$1 folder
    shift
    for folder; do
        if [ -d "$folder/wellenwerk" ] && [ ! "$folder/wellenwerk" -ef "$installed" ]; then
            echo "Warning: $folder/wellenwerk is a second copy, which Pd may load in place of this one." >&2
        fi
    done
}
