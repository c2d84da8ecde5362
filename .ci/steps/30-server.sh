#!/usr/bin/env bash
# The README's command builds the server alone, with nothing of Vulkan or glslang.
set -euo pipefail
cd "$(dirname "$0")/../.."

tools/serve.sh --version
if grep -iE '^(glslang_DIR|volk_DIR|VULKAN_INCLUDE_DIR)' build-server/CMakeCache.txt; then
    echo "the server's build looked for Vulkan or glslang" >&2
    exit 1
fi
