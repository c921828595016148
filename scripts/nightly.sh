#!/usr/bin/env bash
# Runs the nightly benchmark into a dated folder, compares it with the baseline, and renews the trend page.
set -uo pipefail

usage="Usage: $0 [--out DIR] [--spec FILE] [--program FILE] [--threads N] [--budget-scale X] [--pin]

  --out DIR       Holds a folder for each night, the link baseline, and trend/report.html. Default: results/nightly
  --spec FILE     Default: configs/nightly.yaml
  --program FILE  Default: build/shoplab, or the installed one. This script builds nothing
  --pin           Make this night the baseline if all its runs succeed. The first such night becomes it anyway

Exit status: 0 no regression; 1 a regression; 2 the benchmark or its comparison could not be made;
3 runs failed or are missing; 4 an earlier night is still running; 128 + signal when interrupted."

fail() {
  printf 'nightly: %s\n' "$2" >&2
  exit "$1"
}

# shellcheck source=scripts/find-program.sh
source "$(dirname -- "$(realpath -- "$0")")/find-program.sh"
root=results/nightly
if [[ -e $project/CMakeLists.txt ]]; then root=$project/$root; else root=$PWD/$root; fi
spec=$project/configs/nightly.yaml
program=$(command -v -- "$SHOPLAB") || program=$project/build/shoplab
run_flags=()
pin=false
while (($# > 0)); do
  case $1 in
    --help | -h) echo "$usage" && exit 0 ;;
    --pin) pin=true ;;
    --out | --spec | --program | --threads | --budget-scale)
      [[ -n ${2-} ]] || fail 2 "$1 needs a value"
      case $1 in
        --out) root=$(realpath -m -- "$2") ;;
        --spec) spec=$(realpath -m -- "$2") ;;
        --program) program=$(realpath -m -- "$2") ;;
        *) run_flags+=("$1" "$2") ;;
      esac
      shift
      ;;
    *) fail 2 "there is no flag '$1'; see --help" ;;
  esac
  shift
done
[[ -f $program && -x $program ]] || fail 2 "there is no program $program; scripts/quickstart.sh builds it"

mkdir -p -- "$root" || fail 2 "cannot make $root"
exec 9>>"$root/nightly.lock" || fail 2 "cannot write to $root"
flock --nonblock --conflict-exit-code 4 9
case $? in
  0) ;;
  4) fail 4 "an earlier night is still running in $root" ;;
  *) fail 2 "cannot lock $root/nightly.lock" ;;
esac
baseline=$root/baseline
if [[ -L $baseline && ! -e $baseline ]] && ! $pin; then
  fail 2 "the baseline $(readlink -- "$baseline") is gone; pin a new one with --pin"
fi

while night=$root/$(date -u +%Y-%m-%dT%H%M%SZ) && [[ -e $night ]]; do sleep 1; done
mkdir -- "$night" || fail 2 "cannot write to $root"
# In the background, so that a signal to this script reaches the runs at once.
"$program" run "$spec" --out "$night" "${run_flags[@]}" >"$night/run.log" 2>&1 &
runner=$!
for signal in 1 2 15; do
  # shellcheck disable=SC2064
  trap "kill $runner; wait $runner; fail $((128 + signal)) interrupted" "$signal"
done
wait "$runner"
ran=$?
trap - 1 2 15
((ran == 0)) || tail -n 20 -- "$night/run.log" >&2
if ((ran == 2)); then
  rm -- "$night/run.log" && rmdir --ignore-fail-on-non-empty -- "$night"
  fail 2 "the benchmark could not start"
fi

compared=0
if [[ -e $baseline ]]; then
  "$program" compare "$baseline" "$night"
  compared=$?
fi
if ((ran == 0)) && { $pin || [[ ! -e $baseline ]]; }; then
  ln -sfT -- "${night##*/}" "$baseline" || fail 2 "cannot pin the baseline"
  printf 'The baseline is now %s\n' "$night"
fi
trended=0
if [[ -e $baseline ]]; then
  "$program" trend "$baseline" "$root"/[0-9]*Z --out "$root/trend"
  trended=$?
fi

((ran == 0)) || fail 3 "runs failed or are missing (status $ran); see $night/run.log"
((compared != 1)) || [[ ! -e $night/comparison.md ]] || fail 1 "regression; see $night/comparison.md"
((compared == 0 && trended == 0)) || fail 2 "the comparison or the trend page could not be made"
