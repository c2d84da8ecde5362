#!/usr/bin/env bash
# The tests again, under AddressSanitizer and UndefinedBehaviorSanitizer. It needs the build that
# tools/test.sh leaves.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/../../tools/common.sh"

build "$root/build-sanitize" all -DRCPCHECK_TESTS=ON -DRCPCHECK_WERROR=ON -DRCPCHECK_SANITIZE=address,undefined \
    -DCMAKE_C_FLAGS_RELEASE=-O1
export RCPCHECK_PLAIN=$root/build/rcpcheck
ctest --test-dir "$root/build-sanitize" --output-on-failure --no-tests=error --parallel 2
