#!/usr/bin/env bash
# Configures build/ and builds the given targets, or everything.
# Usage: scripts/build.sh [-DOPTION=VALUE]... [TARGET]...
set -euo pipefail
cd "$(dirname "$0")/.."

options=()
targets=()
for argument; do
  if [[ $argument == -* ]]; then options+=("$argument"); else targets+=("$argument"); fi
done
[[ -f build/CMakeCache.txt ]] || options+=(-G Ninja)

# A compiler that reads deal.II's headers takes up to 2 GB.
jobs=$(awk -v cores="$(nproc)" '/^MemAvailable/ {
  fit = int($2 / 2e6); print (fit < 1 ? 1 : fit < cores ? fit : cores) }' /proc/meminfo)

cmake -S . -B build --log-level=WARNING "${options[@]}"
cmake --build build --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$jobs}" --target "${targets[@]:-all}"
