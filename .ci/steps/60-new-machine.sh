#!/usr/bin/env bash
# The README's commands, in a minimal Debian that has nothing installed. With arguments, it runs that command
# there instead, such as tools/test.sh.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/../../tools/common.sh"

# The root is in memory, in namespaces of its own, so that its mounts and processes end with this script.
if [[ ${1-} != --inside ]]; then
    install_packages roots
    archive=$(debian_archive)
    machine=$(mktemp -d)
    trap 'rmdir "$machine"' EXIT
    as_root timeout --kill-after 10 3000 unshare --mount --pid --fork --kill-child --mount-proc \
        bash "$0" --inside "$machine" "$archive" "$@"
    exit
fi

machine=$2
read -r mirror release keyring <<<"$3"
shift 3
mount -t tmpfs -o mode=755 tmpfs "$machine"
eval "$(apt-config shell proxy Acquire::http::Proxy)"
step "Making a minimal $release" env http_proxy="${proxy:-${http_proxy-}}" \
    debootstrap --variant=minbase --keyring="$keyring" "$release" "$machine" "$mirror"
apt-config dump | grep -E '^Acquire::(https?::|Check-)' >"$machine/etc/apt/apt.conf.d/90host" || true
mount -t proc proc "$machine/proc"
mount -t devpts -o newinstance,ptmxmode=666 devpts "$machine/dev/pts"
mkdir "$machine/rcpcheck"
git -C "$root" -c safe.directory="$root" ls-files -z | tar -C "$root" --null -T - -c | tar -C "$machine/rcpcheck" -x

inside() {
    env -i HOME=/root PATH=/usr/sbin:/usr/bin:/sbin:/bin http_proxy="${http_proxy-}" \
        unshare --root "$machine" --wd /rcpcheck "$@" </dev/null
}

if (($#)); then
    inside "$@"
    exit
fi

# expect FILE PATTERN
expect() {
    grep -qE "$2" "$machine/$1" || fail "$(cat "$machine"/{out,err})"$'\n'"nothing in $1 matches: $2"
}

# The scripts say a line for each step, and nothing of what apt and the compiler say.
expect_steps() {
    cat "$machine/err"
    expect err '^Installing with apt: '
    expect err '^Building in '
    ! grep -vE '^(Updating apt|Installing with apt|Building in)' "$machine/err" || fail "those lines are no steps"
}

code=0
inside tools/run.sh >"$machine/out" 2>"$machine/err" || code=$?
expect out '^PASS:'
expect out '^Result: results/'
expect_steps
result=$(sed -n 's/^Result: //p' "$machine/out")
expect "rcpcheck/$result" '^"complete": true'
((code == 0)) || fail "tools/run.sh exited with $code"

inside tools/serve.sh --listen 127.0.0.1:0 >"$machine/out" 2>"$machine/err" &
server=$!
until grep -q '^Listening on ' "$machine/out" || ! kill -0 "$server" 2>/dev/null; do sleep 1; done
expect out '^Listening on http://127\.0\.0\.1:[0-9]+$'
expect_steps
expect rcpcheck/build-server/CMakeCache.txt '^MICROHTTPD_LIBRARY'
! grep -iE '^(glslang_DIR|volk_DIR|VULKAN_INCLUDE_DIR)' "$machine/rcpcheck/build-server/CMakeCache.txt" ||
    fail "the server's build looked for Vulkan or glslang"
inside build/rcpcheck upload "$result" --to "$(sed -n 's/^Listening on //p' "$machine/out")" >"$machine/page"
expect page '^http://127\.0\.0\.1:[0-9]+/results/'
echo "A new machine ran the tests of its device, served, and took the result"
