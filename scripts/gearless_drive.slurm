#!/usr/bin/env bash
# A campaign of the gearless drive as a chain of Slurm jobs, with a design on each task.
# Usage, from the top of a checkout:
#   sbatch [OPTION]... scripts/gearless_drive.slurm mass|pareto strategy|differential [--set ...]
#
# campaign.slurm does the work, and says how to choose the program and its launcher.
#SBATCH --job-name=gearless-drive
#SBATCH --ntasks=32
#SBATCH --mem-per-cpu=2G
#SBATCH --time=02:00:00
#SBATCH --signal=B:USR1@300

# The later jobs of the chain are given the whole command.
if [[ ${1:-} != optimize ]]; then
  case ${1:-} in
    mass) file=gearless_drive.prm ;;
    pareto) file=gearless_drive_pareto.prm ;;
    *) echo "The first argument must be mass or pareto." >&2 && exit 2 ;;
  esac
  case ${2:-} in
    strategy) search=(--set "Optimization/Offspring=${SLURM_NTASKS:-1}") ;;
    differential) search=(--set "Optimization/Method=differential evolution" --set Optimization/Population=32) ;;
    *) echo "The second argument must be strategy or differential." >&2 && exit 2 ;;
  esac
  set -- optimize "parameter_files/$file" --output "output/gearless_drive-$1-$2" "${search[@]}" "${@:3}"
fi

# shellcheck source=/dev/null
source scripts/campaign.slurm
