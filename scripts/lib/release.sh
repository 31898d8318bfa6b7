# shellcheck shell=bash disable=SC2154
# What scripts/release and the scripts in scripts/systems share: folders, steps, packages and the table.
# Source it after common.sh.

# shellcheck source=scripts/lib/licences.sh
. "$root/scripts/lib/licences.sh"

release=$build/release
# Downloads and built libraries, which outlive a build folder if WELLENWERK_CROSS says where.
cross=$(realpath -m "${WELLENWERK_CROSS:-$release/cross}")
build_type=${CMAKE_BUILD_TYPE:-Release}

# usage: record ran|built|skipped|FAILED WHAT
# Adds a row to the table. "built" is for what was compiled or inspected, and never started.
record() {
    printf '%s\t%s\t%s\n' "$system" "$1" "$2" >> "$release/$system/rows"
}

# usage: print_table SYSTEM...
print_table() {
    local name
    echo
    {
        printf 'System\tResult\tWhat\n'
        for name; do cat "$release/$name/rows"; done
    } | awk -F '\t' '{ printf "%-10s %-8s %s\n", $1, $2, $3 }'
    [ ! -d "$release/packages" ] || echo "The packages are in $release/packages."
}

# usage: collect_packages FOLDER
collect_packages() {
    mkdir -p "$release/packages"
    find "$1" -maxdepth 1 -type f ! -name "*.json" -exec cp -t "$release/packages" {} +
}

# usage: make_packages [WHICH]
# Packs what is in `build`, after gather_licences. A build that is not optimised is not for users, so its packages stay
# where they are.
# shellcheck disable=SC2120
make_packages() {
    local package
    rm -rf "$build/packages"
    compile --target package > /dev/null
    for package in "$build"/packages/*.{zip,dek,deb}; do
        [ ! -f "$package" ] || expect_licences "$package"
    done
    if [ "$build_type" = Release ]; then
        collect_packages "$build/packages"
        record built "the packages${1:+, $1}"
    else
        record built "the packages${1:+, $1}, not collected: the build type is $build_type"
    fi
}

# usage: run_steps "STEP..." [STEP [ARGUMENTS]]
# A system's script ends with this. It runs the function step_STEP for each step, or for the one that is named.
# Each has a shell of its own, with `here` for its builds and `kept` for its downloads, and may fail alone.
# shellcheck disable=SC2034
run_steps() {
    local steps=$1 step status=0 result
    system=${0##*/}
    here=$release/$system
    kept=$cross/$system
    if [ $# -gt 1 ]; then
        [[ " $steps " == *" $2 "* ]] || { echo "There is no step '$2'. The steps are: $steps" >&2 && exit 2; }
        steps=$2
    fi
    mkdir -p "$here" "$kept"
    : > "$here/rows"
    for step in $steps; do
        echo "== $system: $step"
        # Bash ignores -e within anything whose result is being tested.
        set +e
        (
            set -e
            "step_$step" "${@:3}"
        )
        result=$?
        set -e
        [ $result = 0 ] || { record FAILED "the step '$step'" && status=1; }
    done
    [ -n "${WELLENWERK_TABLE_FOLLOWS:-}" ] || print_table "$system"
    return $status
}
