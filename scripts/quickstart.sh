#!/usr/bin/env bash
# Installs what is missing, builds, and shapes a current lead on two MPI ranks.
# Arguments go to `coldfield optimize`, as in `--set Optimization/Evaluations=600`.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh build report
scripts/build.sh coldfield

if ((EUID == 0)); then export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1; fi
mpirun -np 2 --oversubscribe --bind-to none \
  build/coldfield optimize parameter_files/current_lead.prm --output output/quickstart \
  --set Optimization/Population=12 --set Optimization/Evaluations=168 "$@"
build/coldfield report output/quickstart

echo
echo "To see the chosen design:  paraview $PWD/output/quickstart/best/heat.pvd"
command -v paraview >/dev/null || echo "ParaView is Debian's package 'paraview'."
