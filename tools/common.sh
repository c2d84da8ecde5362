# shellcheck shell=bash
# What the scripts here share. Their own words go to standard error, so that `run.sh --json -` stays JSON.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# install_packages GROUP...: installs what is missing of tools/packages/GROUP*.txt.
install_packages() {
    local group package wanted=() missing=() as_root=()
    for group in "$@"; do
        while read -r package _; do
            [[ -z $package || $package == \#* ]] || wanted+=("$package")
        done < <(cat "$root/tools/packages/$group"*.txt)
    done
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "No apt here, so nothing is installed. You need your system's form of these Debian packages:" >&2
        echo "  ${wanted[*]}" >&2
        return
    fi
    for package in "${wanted[@]}"; do
        dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q ' installed$' || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Installing with apt: ${missing[*]}" >&2
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq >&2 &&
        "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
            apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
}

# build FOLDER TARGET [CMAKE_OPTION...]: configures and builds, and shows the log only if that fails.
build() {
    local folder=$1 target=$2 log
    shift 2
    [[ -f $folder/CMakeCache.txt ]] || echo "Building in $folder" >&2
    log=$(cmake -S "$root" -B "$folder" "$@" 2>&1 &&
        cmake --build "$folder" --target "$target" --parallel "$(getconf _NPROCESSORS_ONLN)" 2>&1) && return
    echo "$log" >&2
    return 1
}
