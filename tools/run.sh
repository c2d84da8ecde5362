#!/usr/bin/env bash
# Installs what is missing, builds build/rcpcheck, and runs it with the given arguments.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"

# 3 is rcpcheck's own code for a run that could not finish; 1 would accuse the driver.
install_packages run || exit 3
build "$root/build" rcpcheck || exit 3
exec "$root/build/rcpcheck" "$@"
