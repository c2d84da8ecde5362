#!/usr/bin/env bash
# Makes Direct3D's files in results/reference/ again: a default run of each API under Wine, on llvmpipe.
# Usage: tools/reference-direct3d.sh [DXVK]. With that folder of DXVK 1.10's libraries, it makes DXVK's files too.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"

install_packages run wine
"$root/tools/package.sh" windows
scratch=$(mktemp -d)
export WINEPREFIX=$scratch/prefix WINEDEBUG=-all XDG_RUNTIME_DIR=$scratch
export VK_DRIVER_FILES=/usr/share/vulkan/icd.d/lvp_icd.x86_64.json LIBGL_ALWAYS_SOFTWARE=1
trap 'wineserver --kill || true; wineserver --wait; rm -rf "$scratch"' EXIT
cp "$root/build-package/windows/rcpcheck.exe" "$scratch"

# run_api API LOAD_ORDER: a contract that is not met is a result like any other.
run_api() {
    WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe=;d3d9,d3d11,dxgi=$2" env -C "$scratch" timeout 3600 \
        xvfb-run -a wine rcpcheck.exe run --api "$1" --json result.json || (($? == 1)) || return
    wineserver --wait
}

# reference NAME LOAD_ORDER
reference() {
    local api
    for api in d3d9 d3d11; do
        rm -f "$scratch/result.json"
        step "results/reference/$1-$api.json.gz" run_api "$api" "$2"
        [[ -s $scratch/result.json ]] || fail "Wine did not run rcpcheck.exe"
        gzip -9 --no-name <"$scratch/result.json" >"$root/results/reference/$1-$api.json.gz"
    done
}

reference wine-8 builtin
if (($#)); then
    cp "$1"/{d3d9,d3d11,dxgi}.dll "$scratch"
    reference dxvk-1.10 native
fi
