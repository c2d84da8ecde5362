#!/usr/bin/env bash
# Spreads rcpcheck over a Slurm cluster as a job array, and waits for it. See docs/clusters.md.
set -euo pipefail

usage() {
    cat >&2 <<'END'
Usage: slurm.sh shards N FOLDER [RUN_OPTION...]        one run in N shards, merged into FOLDER/merged.json
       slurm.sh nodes LIST FOLDER [RUN_OPTION...]      a whole run on each node, as FOLDER/NODE.json, and one page

FOLDER must be shared with the nodes, and hold no earlier results. LIST is a Slurm host list, such as gpu[1-4].
RCPCHECK names the executable (default: rcpcheck on PATH, or else this tree's build). sbatch takes its own
options from SBATCH_PARTITION, SBATCH_GRES and the like, and any others from RCPCHECK_SBATCH.
END
    exit 2
}

# On a node. A requeued task goes on from its checkpoint.
task() {
    local rcpcheck=$1 result=$2
    shift 2
    [[ ! -e $result ]] || set -- "$@" --resume "$result"
    exec "$rcpcheck" run --jobs "${SLURM_CPUS_ON_NODE:-1}" "$@" --json "$result"
}

case ${1-} in
--shard-task) task "$2" "$3/shard-$SLURM_ARRAY_TASK_ID.json" --shard "$SLURM_ARRAY_TASK_ID/$4" "${@:5}" ;;
--node-task) task "$2" "$3.json" "${@:4}" ;;
shards | nodes) (($# >= 3)) || usage ;;
*) usage ;;
esac

mode=$1 target=$2 folder=$3
shift 3
script=$(realpath "$0")
rcpcheck=$(command -v "${RCPCHECK:-rcpcheck}" || echo "${RCPCHECK:-$(dirname "$script")/../build/rcpcheck}")
read -ra sbatch_options <<<"${RCPCHECK_SBATCH-}"
refuse() {
    echo "slurm.sh: $1" >&2
    exit 2
}
[[ -x $rcpcheck ]] || refuse "no executable at $rcpcheck; set RCPCHECK"
command -v sbatch >/dev/null || refuse "sbatch is not on PATH"
mkdir -p -- "$folder" || refuse "can't create $folder"
rcpcheck=$(realpath "$rcpcheck")
folder=$(realpath -- "$folder")
shopt -s nullglob
earlier=("$folder"/*.json)
((${#earlier[@]} == 0)) || refuse "$folder already holds results; name a new folder"
log_folder=${folder//%/%%}

# A task's exit code is not read: its result says what happened, and one that left none shows as missing.
submit() {
    sbatch --wait --quiet --job-name rcpcheck "${sbatch_options[@]}" "$@" || true
}

run_shards() {
    [[ $target =~ ^[1-9][0-9]*$ ]] || refuse "N must be a whole number from 1, not '$target'"
    submit --array "1-$target" --output "$log_folder/shard-%a.log" "$script" --shard-task "$rcpcheck" "$folder" "$target" "$@"
    local shards=("$folder"/shard-*.json)
    if ((${#shards[@]} == 0)); then
        echo "slurm.sh: no shard left a result; see the logs in $folder" >&2
        exit 3
    fi
    exec "$rcpcheck" merge "${shards[@]}" --json "$folder/merged.json"
}

# An array can't pin its tasks to nodes, so each node gets a job of its own.
run_nodes() {
    local node nodes results=() code worst=77
    mapfile -t nodes < <(scontrol show hostnames "$target")
    ((${#nodes[@]})) || refuse "'$target' names no node"
    for node in "${nodes[@]}"; do
        {
            code=0
            sbatch --wait --quiet --job-name rcpcheck "${sbatch_options[@]}" --nodelist "$node" \
                --output "$log_folder/$node.log" "$script" --node-task "$rcpcheck" "$folder/$node" "$@" || code=$?
            echo "$code" >"$folder/$node.exit"
        } &
    done
    wait
    for node in "${nodes[@]}"; do
        code=$(<"$folder/$node.exit")
        # Slurm gives 1 for a job that it killed too, so 1 counts only with a finished result.
        grep -qs '^"complete": true' "$folder/$node.json" || code=3
        [[ ! -e $folder/$node.json ]] || results+=("$folder/$node.json")
        echo "$node: exit code $code"
        case $worst:$code in 77:* | 0:1 | *:3) worst=$code ;; esac
    done
    ((${#results[@]} == 0)) || "$rcpcheck" report "${results[@]}" --html "$folder/nodes.html" || worst=3
    exit "$worst"
}

"run_$mode" "$@"
