#!/usr/bin/env bash
# Runs the default study locally and through a throw-away Slurm of two nodes, and compares the
# results. The last run loses one node while a job is running there.
#
#     sudo PYTHON=.venv/bin/python bash benchmarks/slurm.sh [TARGET…]
#
# It needs Debian's slurm-wlm and munge, and tiltrisk[slurm] installed from this checkout.
# Everything runs in namespaces of its own: the only network is loopback, /etc/slurm is replaced
# for these processes alone, and the kernel ends them all when the script ends, however it ends.
set -euo pipefail

if [ $$ != 1 ]; then
  exec unshare --net --uts --pid --mount-proc --kill-child bash "$0" "$@"
fi

python=$("${PYTHON:-python3}" -c 'import sys, snakemake_executor_plugin_slurm; print(sys.executable)')
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d /tmp/tiltrisk-slurm.XXXXXX)
trap 'echo "Failed. The logs are in $work." >&2' ERR
trap 'exit 130' INT TERM

start_cluster() {
  hostname localhost
  ip link set lo up
  ip address add 127.0.0.2/8 dev lo # with 127.0.0.1 alone, glibc resolves no IPv4 name for Slurm
  chmod 755 "$work"
  mkdir "$work"/{etc,state}
  cat >"$work/etc/slurm.conf" <<CONF
ClusterName=tiltrisk
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$work/munge.socket
SlurmUser=root
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool-%n
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd-%n.pid
# A silent node counts as down after this many seconds.
SlurmdTimeout=30
JobCompType=jobcomp/filetxt
JobCompLoc=$work/jobs.txt
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
# Kills a job that takes more memory than the profile asked for.
JobAcctGatherType=jobacct_gather/linux
JobAcctGatherFrequency=1
JobAcctGatherParams=OverMemoryKill
NodeName=one NodeHostname=localhost NodeAddr=127.0.0.1 Port=6821 CPUs=1 RealMemory=8000
NodeName=two NodeHostname=localhost NodeAddr=127.0.0.1 Port=6822 CPUs=1 RealMemory=8000
PartitionName=main Nodes=ALL Default=YES State=UP
CONF
  mount --bind "$work/etc" /etc/slurm # the executor hides SLURM_CONF from srun
  mungekey --create --keyfile "$work/munge.key"
  munged --foreground --key-file "$work/munge.key" --socket "$work/munge.socket" \
    --pid-file "$work/munged.pid" --seed-file "$work/munge.seed" &>"$work/munged.log" &
  wait_for test -S "$work/munge.socket"
  slurmctld -D &>"$work/slurmctld.log" &
  for node in one two; do
    mkdir "$work/spool-$node"
    # With a process namespace each, one signal ends a node and all its jobs, as a power cut would.
    unshare --pid --mount-proc --kill-child bash -c "slurmd -D -N $node & wait" &>"$work/$node.log" &
  done
  node_two=$!
  wait_for nodes_are_idle
  echo "$(sinfo --version), listening on $(ss -Hltn | awk '{print $4}' | xargs)"
}

nodes_are_idle() { [ "$(sinfo --noheader --format '%T %D' 2>/dev/null)" = "idle 2" ]; }

kill_node_two() {
  # A shard's job, once its first step has started: it leaves half-made work behind.
  until squeue --noheader --nodelist two --steps | grep -qv batch; do
    sleep 0.5
  done
  sleep 2
  kill -KILL "$node_two"
}

wait_for() {
  for _ in $(seq 60); do
    "$@" && return
    sleep 0.5
  done
  return 1
}

timed() {
  local name=$1 began=$SECONDS
  shift
  : >"$work/jobs.txt"
  "$@" &>"$work/$name.log"
  echo "$name: $((SECONDS - began)) s, $(wc -l <"$work/jobs.txt") Slurm jobs," \
    "$(grep -c NodeList=two "$work/jobs.txt" || true) on the second node," \
    "$(grep -vc JobState=COMPLETED "$work/jobs.txt" || true) failed"
}

compare() {
  "$python" - "$work/local" "$1" <<'PYTHON'
import sys
from pathlib import Path

import xarray as xr

local, remote = map(Path, sys.argv[1:])
names = sorted({"study.nc", *(path.name for path in local.glob("*.nc"))})
for name in names:
    xr.testing.assert_identical(xr.load_dataset(local / name), xr.load_dataset(remote / name))
print("  identical to the local run:", ", ".join(names))
PYTHON
}

set -o errtrace
start_cluster
mkdir "$work/checkout"
cp -a "$checkout"/{Snakefile,profiles,workflow} "$work/checkout"
ln -s "$checkout/config" "$work/checkout" # a copy would be a user's list, with no validation site
often=(--slurm-init-seconds-before-status-checks 2)

cd "$work"
timed local "$python" -m tiltrisk run "$@" --out local
timed tiltrisk "$python" -m tiltrisk run "$@" --out "on slurm" -- --profile tiltrisk-slurm "${often[@]}"
compare "$work/on slurm"
"$python" -m tiltrisk run "$@" --out "on slurm" | grep "Nothing to do" | sed 's/^/  a local rerun: /'

cd checkout
timed snakemake "$python" -m snakemake "$@" --profile workflow/profiles/slurm "${often[@]}"
compare "$work/checkout/results"

cd "$work"
kill_node_two &
timed "one node killed" "$python" -m tiltrisk run "$@" --out killed -- --profile tiltrisk-slurm "${often[@]}"
sinfo --noheader --Node --format '  node %N is %T'
grep -q JobState=NODE_FAIL "$work/jobs.txt"
compare "$work/killed"

cd /
scontrol shutdown
kill "$(cat "$work/munged.pid")"
wait || true
umount /etc/slurm
rm -rf "$work"
