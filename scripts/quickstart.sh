#!/usr/bin/env bash
# Installs what is missing, builds build/shoplab, and runs a first campaign.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/dependencies.sh build
cmake --preset release >&2
cmake --build --preset release --parallel "$(nproc)" >&2
build/shoplab run configs/quickstart.yaml
