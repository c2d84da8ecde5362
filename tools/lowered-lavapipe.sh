#!/usr/bin/env bash
# Builds lavapipe from Debian 13's source package into FOLDER, unless it is up to date, with the lowering of Mesa's
# drivers for GPUs. Its manifest is FOLDER/icd.json. It divides as a * rcp(x). With LVP_LOWER_DOUBLES=1 it also
# computes drcp, drsq, dsqrt and ddiv as RADV does, from a single-precision seed.
# Usage: lowered-lavapipe.sh FOLDER
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"

(($# == 1)) || fail "Usage: lowered-lavapipe.sh FOLDER"
mkdir -p "$1"
prefix=$(cd "$1" && pwd)
install_packages lowered-lavapipe
recipe=$(cat "$0" && apt-cache show --no-all-versions mesa-vulkan-drivers | grep '^Version:')
[[ ! -f $prefix/recipe || $(<"$prefix/recipe") != "$recipe" ]] || exit 0

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
fetch_sources "$scratch" mesa
cd "$scratch"/sources/mesa-*/

# edit FILE SED_SCRIPT
edit() {
    sed --in-place=.before "$2" "$1"
    ! cmp -s "$1" "$1.before" || fail "this Mesa's $1 has no place for: $2"
}
# The Newton steps need their multiply-adds fused, as they are on a GPU.
edit src/gallium/drivers/llvmpipe/lp_screen.c 's/\.lower_ffma64 = true/.lower_fdiv = true/'
edit src/gallium/frontends/lavapipe/lvp_pipeline.c '/^ *lvp_shader_optimize(nir);/a\
if (debug_get_bool_option("LVP_LOWER_DOUBLES", false)) {\
   nir_lower_doubles(nir, NULL, nir_lower_drcp | nir_lower_drsq | nir_lower_dsqrt | nir_lower_ddiv);\
   lvp_shader_optimize(nir);\
}'

# Not optimised, which builds far sooner: the shaders are compiled by LLVM, and run no slower.
quietly meson setup build --buildtype=plain --auto-features=disabled -Db_ndebug=true -Dplatforms= -Dopengl=false \
    -Dglx=disabled -Dgallium-drivers=llvmpipe -Dvulkan-drivers=swrast -Dllvm=enabled -Dshared-llvm=enabled
library=src/gallium/targets/lavapipe/libvulkan_lvp.so
step "Building lavapipe" ninja -C build -j "$(nproc)" "$library"
cp "build/$library" "$prefix"
echo '{"file_format_version": "1.0.1", "ICD": {"library_path": "./libvulkan_lvp.so", "api_version": "1.4.0"}}' \
    >"$prefix/icd.json"
echo "$recipe" >"$prefix/recipe"
