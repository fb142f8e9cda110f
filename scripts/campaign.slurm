#!/usr/bin/env bash
# A campaign as a chain of Slurm jobs, each of which submits the next until it is done.
# Usage: sbatch [OPTION]... scripts/campaign.slurm optimize|sweep FILE [--output DIR] [--set ...]
#
# Each next job gets the first one's tasks, time limit, partition, account and name. Put any other
# option, and your site's `module load` lines, into your copy of this script.
# COLDFIELD is the program, LAUNCHER what starts it, and MOST_JOBS the length of the chain.
#SBATCH --job-name=coldfield
#SBATCH --ntasks=32
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@120
set -uo pipefail

read -ra launcher <<<"${LAUNCHER:-mpirun}"
"${launcher[@]}" "${COLDFIELD:-coldfield}" "$@" &
campaign=$!

# Slurm warns only this script of the time limit. A signal also cuts `wait` short.
trap 'kill -USR1 "$campaign"; was_warned=true' USR1
was_warned=true
while $was_warned; do
  was_warned=false
  wait "$campaign"
  status=$?
done

# 75 is a clean stop. The others are SIGILL, SIGABRT, SIGBUS, SIGFPE and SIGSEGV: the campaign
# passes over a design once it has crashed twice.
case $status in
  75 | 132 | 134 | 135 | 136 | 139) ;;
  *) exit "$status" ;;
esac

export COLDFIELD_JOB_NUMBER=$((${COLDFIELD_JOB_NUMBER:-1} + 1))
if ((COLDFIELD_JOB_NUMBER > ${MOST_JOBS:-50})); then
  echo "The campaign is unfinished after ${MOST_JOBS:-50} jobs; submit it again to go on." >&2
  exit "$status"
fi

options=(--ntasks="$SLURM_NTASKS" --partition="$SLURM_JOB_PARTITION" --job-name="$SLURM_JOB_NAME"
  --time="$(squeue --noheader --jobs="$SLURM_JOB_ID" --format=%l)")
[[ -z ${SLURM_JOB_ACCOUNT:-} ]] || options+=(--account="$SLURM_JOB_ACCOUNT")
sbatch --dependency="afterany:$SLURM_JOB_ID" "${options[@]}" "$0" "$@"
