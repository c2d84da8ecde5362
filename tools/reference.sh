#!/usr/bin/env bash
# Makes the software drivers' files in results/reference/ again: a default run of each. It needs micromamba.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"

install_packages run test
conda_environment current
build "$root/build" rcpcheck
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# reference NAME MANIFEST
reference() {
    step "results/reference/$1.json.gz" env -i VK_DRIVER_FILES="$2" XDG_RUNTIME_DIR="$scratch" \
        "$root/build/rcpcheck" --json "$scratch/$1.json"
    gzip -9 --no-name <"$scratch/$1.json" >"$root/results/reference/$1.json.gz"
}

reference lavapipe-22 "/usr/share/vulkan/icd.d/lvp_icd.$(uname -m).json"
reference lavapipe-26 "$toolchains/current/share/vulkan/icd.d/lvp_icd.$(uname -m).json"
reference swiftshader /usr/lib/chromium/vk_swiftshader_icd.json
