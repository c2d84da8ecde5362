#!/usr/bin/env bash
# Builds, and prints the tables of docs/performance.md. Arguments go to tools/benchmark/report.py.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"

install_packages run test
build "$root/build" rcpcheck-loops -DRCPCHECK_TESTS=ON
exec python3 "$root/tools/benchmark/report.py" --build "$root/build" "$@"
