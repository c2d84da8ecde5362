# shellcheck shell=bash
# A minimal Debian in a folder, from debootstrap. Source common.sh first. These functions work on $machine.
# shellcheck disable=SC2154 # common.sh sets root, and the caller machine

# in_namespaces ARGUMENT...: runs the calling script again, as root, with --inside and the archive first. Its mounts
# and its processes end with it.
in_namespaces() {
    local archive
    install_packages roots
    archive=$(debian_archive)
    as_root timeout --kill-after 10 3000 unshare --mount --pid --fork --kill-child --mount-proc \
        bash "$0" --inside "$archive" "$@"
}

# make_root ARCHIVE [RELEASE]: the default is this machine's release.
make_root() {
    local mirror release keyring proxy
    read -r mirror release keyring <<<"$1"
    release=${2-$release}
    eval "$(apt-config shell proxy Acquire::http::Proxy)"
    step "Making a minimal $release" env http_proxy="${proxy:-${http_proxy-}}" \
        debootstrap --variant=minbase --keyring="$keyring" "$release" "$machine" "$mirror"
    apt-config dump | grep -E '^Acquire::(https?::|Check-)' >"$machine/etc/apt/apt.conf.d/90host" || true
    echo force-unsafe-io >"$machine/etc/dpkg/dpkg.cfg.d/90quick"
}

# Mounts what programs need, and copies the tracked files to /rcpcheck, in memory. It shares no folder or GPU
# with this machine.
start_root() {
    local folder
    mount -t proc proc "$machine/proc"
    mount -t devpts -o newinstance,ptmxmode=666 devpts "$machine/dev/pts"
    for folder in dev/shm rcpcheck tmp; do
        mkdir -p "$machine/$folder"
        mount -t tmpfs tmpfs "$machine/$folder"
    done
    git -C "$root" -c safe.directory="$root" ls-files -z | tar -C "$root" --null -T - -c |
        tar -C "$machine/rcpcheck" -x
}

# inside COMMAND...
inside() {
    env -i HOME=/root PATH=/usr/sbin:/usr/bin:/sbin:/bin http_proxy="${http_proxy-}" \
        unshare --root "$machine" --wd /rcpcheck "$@" </dev/null
}
