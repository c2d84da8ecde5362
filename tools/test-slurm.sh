#!/usr/bin/env bash
# Tests tools/slurm.sh on a real one-node Slurm. It needs root, and runs the daemons in a network namespace
# of their own, where there is nothing but loopback.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"

if [[ ${1-} != --inside ]]; then
    install_packages run slurm
    build "$root/build" rcpcheck
    exec timeout 600 unshare --net "$0" --inside
fi

ip link set lo up
ip address add 127.0.0.2/8 dev lo # Slurm resolves nothing while 127.0.0.1 is the only address
work=$(mktemp -d)
daemons=()
stop() {
    ((${#daemons[@]} == 0)) || kill "${daemons[@]}" || true
    wait
    rm -rf "$work"
}
trap stop EXIT
chmod 755 "$work"
cd "$work"
mkdir state spool

export SLURM_CONF=$work/slurm.conf RCPCHECK=$root/build/rcpcheck
VK_ICD_FILENAMES=/usr/share/vulkan/icd.d/lvp_icd.$(uname -m).json
export VK_ICD_FILENAMES
cat >slurm.conf <<END
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=one NodeAddr=127.0.0.1 NodeHostname=$(hostname -s) CPUs=2
PartitionName=all Nodes=one Default=YES State=UP
END

wait_for() {
    for _ in {1..50}; do
        "$@" && return
        sleep 0.2
    done
    tail -n 20 ./*.log >&2
    return 1
}
node_is_idle() {
    [[ $(timeout 1 sinfo --noheader --format %t 2>/dev/null) == idle ]]
}

mungekey --create --keyfile munge.key
munged --foreground --force --key-file "$work/munge.key" --socket "$work/munge.socket" \
    --pid-file "$work/munge.pid" --seed-file "$work/munge.seed" >munged.log 2>&1 &
daemons+=($!)
wait_for test -S munge.socket
slurmctld -D >slurmctld.log 2>&1 &
daemons+=($!)
slurmd -D -N one >slurmd.log 2>&1 &
daemons+=($!)
wait_for node_is_idle

passed=0
expect() {
    local expected=$1 code=0
    shift
    "$@" >last.log 2>&1 || code=$?
    if ((code != expected)); then
        echo "FAILED: exit code $code, not $expected: $*" >&2
        tail -n 30 ./*.log ./*/*.log >&2
        exit 1
    fi
    passed=$((passed + 1))
}

options=(--op rcp --contract d3d9 --inputs 1..4 --expr 'x == 3.0 ? 0.3 : 1.0 / x')
expect 1 "$RCPCHECK" run "${options[@]}" --json single.json
expect 1 "$root/tools/slurm.sh" shards 3 'with space' "${options[@]}"
expect 0 diff <(grep -v '^"started"' single.json) <(grep -v '^"started"' 'with space/merged.json')
expect 2 "$root/tools/slurm.sh" shards 3 'with space' "${options[@]}"
expect 3 "$root/tools/slurm.sh" shards 1 refused --op div
expect 0 "$root/tools/slurm.sh" nodes one fleet --op rsq --inputs compact
expect 0 test -s fleet/one.json -a -s fleet/nodes.html
echo "$passed passed, 0 failed"
