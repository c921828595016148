#!/usr/bin/env bash
# Installs what is missing, builds, and runs all tests. An argument names another CMake preset.
set -euo pipefail
cd "$(dirname "$0")/.."
preset=${1:-test}

scripts/dependencies.sh build test
cmake --preset "$preset"
cmake --build --preset "$preset" --parallel "$(nproc)"
ctest --preset "$preset" --parallel "$(nproc)"
