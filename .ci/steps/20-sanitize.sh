#!/usr/bin/env bash
# The tests again, under AddressSanitizer and UndefinedBehaviorSanitizer.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/../../tools/common.sh"

build "$root/build-sanitize" all -DRCPCHECK_TESTS=ON -DRCPCHECK_WERROR=ON -DRCPCHECK_SANITIZE=address,undefined \
    -DCMAKE_C_FLAGS_RELEASE=-O1
ctest --test-dir "$root/build-sanitize" --output-on-failure --no-tests=error
