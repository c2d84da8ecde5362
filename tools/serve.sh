#!/usr/bin/env bash
# Installs what is missing, builds rcpcheck-server, and starts it. Arguments go to the server, and its database
# is results/server.db unless they name another.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"

install_packages server
# A folder of its own, so that a machine with no Vulkan packages can build it.
build "$root/build-server" rcpcheck-server -DRCPCHECK_CLI=OFF -DRCPCHECK_SERVER=ON
mkdir -p "$root/results"
exec "$root/build-server/rcpcheck-server" --db "$root/results/server.db" "$@"
