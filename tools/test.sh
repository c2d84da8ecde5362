#!/usr/bin/env bash
# Installs what is missing, builds with warnings as errors, and runs the tests. Arguments go to ctest.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"

install_packages run test
build "$root/build" all -DRCPCHECK_TESTS=ON -DRCPCHECK_WERROR=ON
ctest --test-dir "$root/build" --output-on-failure --no-tests=error --parallel 2 "$@"
