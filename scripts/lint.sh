#!/usr/bin/env bash
# Runs clang-format, clang-tidy, flake8, mypy and shellcheck; any warning is an error.
# Usage: scripts/lint.sh [FILE or FOLDER]...      (default: the whole project)
set -euo pipefail

chosen=()
for path; do chosen+=("$(realpath --canonicalize-existing "$path")"); done
cd "$(dirname "$0")/.."
scripts/setup.sh lint

cpp=() python=() typed_python=() shell=()
listing=$(git -c core.quotePath=false ls-files --cached --others --exclude-standard -- "${chosen[@]}")
while IFS= read -r file; do
  [[ -f $file ]] || continue
  case $file in
    *.cc | *.h) cpp+=("$file") ;;
    tests/*.py) python+=("$file") ;;
    *.py) python+=("$file") typed_python+=("$file") ;;
    *.sh | *.slurm | *.pbs | .ci/run) shell+=("$file") ;;
  esac
done <<<"$listing"

failed=()
check() {
  echo "== $1"
  "$@" || failed+=("$1")
}

((${#shell[@]} == 0)) || check shellcheck "${shell[@]}"
((${#python[@]} == 0)) || check flake8 "${python[@]}"
((${#typed_python[@]} == 0)) || check mypy "${typed_python[@]}"
if ((${#cpp[@]} > 0)); then
  check clang-format --dry-run --Werror "${cpp[@]}"
  scripts/setup.sh build test
  scripts/build.sh -DCOLDFIELD_TESTS=ON rebuild_cache >/dev/null
  check scripts/tidy.py "${cpp[@]}"
fi

if ((${#failed[@]} > 0)); then
  echo "Failed: ${failed[*]}" >&2
  exit 1
fi
