#!/usr/bin/env bash
# Fuzzes the parsers under ASan and UBSan. Usage: scripts/fuzz.sh [SECONDS [PARSER...]]
# The parsers are instance, workbook, table, spec, answer, stream and parameters. Corpora and findings stay in build-fuzz.
set -euo pipefail
cd "$(dirname "$0")/.."
seconds=${1:-180}
parsers=("${@:2}")
((${#parsers[@]} > 0)) || parsers=(instance workbook table spec answer stream parameters)

scripts/dependencies.sh build fuzz
cmake --preset fuzz >&2
cmake --build build-fuzz --target fuzz_parsers --parallel "$(nproc)" >&2

for parser in "${parsers[@]}"; do
  corpus=build-fuzz/corpus/$parser
  mkdir -p "$corpus"
  seeds=("tests/fuzz/seeds/$parser")
  case $parser in
    instance) seeds+=(instances/examples tests/fixtures/files) ;;
    spec) seeds+=(configs) ;;
  esac
  SHOPLAB_FUZZ=$parser build-fuzz/fuzz_parsers -max_total_time="$seconds" -max_len=2048 -timeout=20 \
    -artifact_prefix="build-fuzz/$parser-" -verbosity=0 -print_final_stats=1 "$corpus" "${seeds[@]}"
done
