#!/usr/bin/env bash
# Runs scripts/campaign.slurm on a private one-node Slurm, which listens on loopback only.
# Usage: slurm_test.sh CAMPAIGN_RIG. Skipped (77) without root or `scripts/setup.sh slurm`.
set -euo pipefail
PATH=$PATH:/usr/sbin
root=$(realpath "$(dirname "$0")/../..")
rig=$(realpath "$1")

((EUID == 0)) || exit 77
for program in munged slurmctld slurmd sbatch; do command -v "$program" >/dev/null || exit 77; done

work=$(mktemp --directory)
chmod 755 "$work"
cd "$work"
daemons=()
clean_up() {
  local status=$?
  ((status == 0)) || tail --lines=20 ./*.log ./*.out || true
  timeout 10 scancel --partition=test 2>/dev/null || true
  kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$work"
}
trap clean_up EXIT

wait_until() {
  local deadline=$((SECONDS + 120))
  until "$@"; do
    ((SECONDS < deadline)) || { echo "gave up waiting for: $*" >&2 && exit 1; }
    sleep 0.2
  done
}

read -r controller_port node_port < <(python3 -c '
import socket
servers = [socket.create_server(("127.0.0.1", 0)) for _ in range(2)]
print(*(server.getsockname()[1] for server in servers))')

export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=$(hostname --short)(127.0.0.1)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$work/munge.socket
SlurmUser=root
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MailProg=/bin/true
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
NodeName=$(hostname --short) NodeAddr=127.0.0.1 CPUs=2
PartitionName=test Nodes=ALL Default=YES
CONF

mkdir state spool
(umask 077 && head --bytes=128 /dev/urandom >munge.key)
munged --foreground --socket="$work/munge.socket" --key-file="$work/munge.key" \
  --pid-file="$work/munged.pid" --seed-file="$work/munged.seed" &>munged.log &
daemons+=($!)
wait_until test -S munge.socket
slurmctld -D &>slurmctld.log &
daemons+=($!)
slurmd -D &>slurmd.log &
daemons+=($!)

node_is_idle() { [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }
wait_until node_is_idle

export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export COLDFIELD=$rig LAUNCHER="mpirun --bind-to none --mca btl self,vader --mca oob_tcp_if_include lo"
case=$root/tests/application/case.prm
sbatch --ntasks=2 --time=10 "$root/scripts/campaign.slurm" \
  optimize "$case" --output chained --set wait=0.15

# This is how Slurm warns the script of its time limit.
wait_until test -s chained.log
scancel --batch --signal=USR1 1
wait_until queue_is_empty

"$rig" optimize "$case" --output undisturbed >undisturbed.out 2>&1
grep --quiet Interrupted slurm-1.out
grep --quiet "Going on from" slurm-2.out
grep --quiet '"status": "ok"' chained/summary.json
test ! -e slurm-3.out
cmp chained/evaluations.csv undisturbed/evaluations.csv
