#!/usr/bin/env bash
# Prints every speed ratio of docs/performance.md. Run it while the machine does nothing else.
# Arguments go to Google Benchmark, such as --benchmark_filter=flowshop.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/dependencies.sh build test
if [[ ! -x build/benchmarks ]]; then cmake --preset test >&2; fi
cmake --build build --target benchmarks >&2
build/benchmarks --benchmark_min_time=0.2 --benchmark_repetitions=3 --benchmark_enable_random_interleaving "$@"
