#!/usr/bin/env bash
# Installs what is missing, builds, and runs the tests. Arguments go to CTest, as in `-R input`.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh build test
scripts/build.sh -DCOLDFIELD_TESTS=ON
ctest --test-dir build --output-on-failure --no-tests=error --parallel "$(nproc)" "$@"
