#!/usr/bin/env bash
# Runs the specs of all five papers, and ends with one page that sets their results beside the published ones.
# The same command resumes it.
set -uo pipefail
# shellcheck source=scripts/find-program.sh
source "$(dirname -- "$(realpath -- "$0")")/find-program.sh"

usage="Usage: $0 [--scale X] [--out DIR] [FLAGS OF shoplab run]

  --scale X  Multiplies the budgets of docs/papers.md, some of which are far below the papers' own. Default: 1
  --out DIR  Gets a folder for each spec, and report.html for all of them. Default: results/papers

--dry-run prints what each spec costs."
scale=1
out=results/papers
flags=()
dry=false
while (($# > 0)); do
  case $1 in
    --help | -h) echo "$usage" && exit 0 ;;
    --scale) scale=${2:?--scale needs a value} && shift ;;
    --out) out=${2:?--out needs a value} && shift ;;
    --dry-run) dry=true && flags+=("$1") ;;
    *) flags+=("$1") ;;
  esac
  shift
done

worst=0
for spec in "$project"/configs/papers/*.yaml; do
  # A spec that is too long to run in full says at which scale its results were made.
  own=$(sed -n 's/^# Results at --budget-scale \([0-9.e-]*[0-9]\).*/\1/p' "$spec")
  total=$(LC_ALL=C awk -v own="${own:-1}" -v scale="$scale" 'BEGIN { print own * scale }')
  name=$(basename -- "$spec" .yaml)
  printf '\n== %s, at --budget-scale %s\n' "$name" "$total"
  "$SHOPLAB" run "$spec" --budget-scale "$total" --out "$out/$name" "${flags[@]}"
  status=$?
  ((status < 128)) || exit "$status"
  ((status < worst)) || worst=$status
done
if ! $dry && [[ -d $out ]]; then
  printf '\n== All papers\n'
  "$SHOPLAB" claims "$project/instances/published/claims.yaml" "$out" || worst=$?
fi
exit "$worst"
