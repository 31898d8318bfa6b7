# shellcheck shell=bash
# Replaces an installed folder as a whole, and keeps what the user has put into it.
# A folder's list of checksums tells our files from the user's.

list=.wellenwerk-files

# Where a folder's successor is put together: on the same disk, and under a name that sclang skips.
workshop() {
    echo "${1%/*}/.wellenwerk-install/ignore"
}

# Clears the workshop. If a replacement was cut short, the old folder comes back first.
tidy() {
    local work
    work=$(workshop "$1")
    if [ ! -e "$1" ] && [ -d "$work/new" ] && { [ -e "$work/old" ] || [ -L "$work/old" ]; }; then
        mv "$work/old" "$1" || return
    fi
    rm -rf "${work%/*}"
}

write_list() {
    local sums
    sums=$(cd "$1" && find . -type f -exec cksum {} +)
    echo "$sums" > "$1/$list"
}

# usage: is_listed FOLDER FILE
is_listed() {
    [ -f "$1/$list" ] && grep -qxF "$2" <(cut -d ' ' -f 3- "$1/$list")
}

# Puts the user's files from an old folder into its successor. A changed file of ours gets the ending ".old",
# so that no later install replaces it. So does a class, which a past version may have left.
carry_over() {
    local old=$1 new=$2 file kept
    [ -d "$old" ] && [ ! -L "$old" ] || return 0
    (cd "$old" && find . ! -path . ! -path "./$list" \( ! -type d -o -empty \) -print0) > "$new.files"
    while IFS= read -r -d '' file; do
        if [ ! -f "$old/$list" ]; then
            [ ! -e "$new/$file" ] || continue
        elif [ -f "$old/$file" ] && grep -qxF "$(cd "$old" && cksum "$file")" "$old/$list"; then
            continue
        fi
        if [ -d "$old/$file" ] && [ ! -L "$old/$file" ]; then
            mkdir -p "$new/$file"
            continue
        fi
        kept=$file
        if [ -e "$new/$file" ] || is_listed "$old" "$file" || [[ $file == ./Classes/*.sc ]]; then
            while kept+=.old && [ -e "$old/$kept" ] || [ -e "$new/$kept" ]; do :; done
            echo "Keeping ${file#./} as $old/${kept#./}"
        fi
        mkdir -p "$new/${kept%/*}"
        ln -P "$old/$file" "$new/$kept" 2> /dev/null || cp -pP "$old/$file" "$new/$kept"
    done < "$new.files"
}

# Puts the successor in the folder's place. An empty one is not kept.
swap_in() {
    local work
    work=$(workshop "$1")
    if [ -e "$1" ] || [ -L "$1" ]; then mv "$1" "$work/old"; fi
    rmdir "$work/new" 2> /dev/null || mv "$work/new" "$1"
}
