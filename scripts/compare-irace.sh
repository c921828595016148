#!/usr/bin/env bash
# Tunes ig with shoplab and with irace, for five seeds each, and then runs the ten winners on fresh instances.
# Usage: scripts/compare-irace.sh [FOLDER]. It needs build/shoplab, and takes about ten CPU minutes.
set -euo pipefail
out=$(realpath -m "${1:-results/irace}")
cd "$(dirname "$0")/.."
scripts/dependencies.sh irace
export SHOPLAB=${SHOPLAB:-$PWD/build/shoplab}
irace=$(Rscript -e 'cat(system.file("bin", "irace", package = "irace"))')
threads=$(nproc)
mkdir -p "$out"

cat >"$out/winners.yaml" <<'END'
instances:
  - taillard: [16-20, 26-30, 46-50, 56-60]
replications: 20
budget: {cpu_seconds: 0.02}
algorithms:
END
# Takes a label, and text with a NAME=VALUE for each parameter.
add_winner() {
  echo "  - {name: ig, label: $1, parameters: {$(grep -oE '[a-z_]+=[^ ,]+' <<<"$2" | sed 's/=/: /' | paste -sd,)}}" \
    >>"$out/winners.yaml"
}

for seed in 1 2 3 4 5; do
  TIMEFORMAT="shoplab, seed $seed: %1R s on the wall clock, %1U s user, %1S s system"
  time "$SHOPLAB" tune configs/calibration/flowshop-race.yaml --seed "$seed" --out "$out/shoplab-$seed" \
    >"$out/shoplab-$seed.log" 2>&1
  add_winner "shoplab-$seed" "$(sed -n 2p "$out/shoplab-$seed/tables/survivors.csv")"

  TIMEFORMAT="irace,   seed $seed: %1R s on the wall clock, %1U s user, %1S s system"
  time (cd configs/irace && "$irace" --scenario scenario.txt --seed "$seed" --parallel "$threads" >"$out/irace-$seed.log" 2>&1)
  add_winner "irace-$seed" "$(grep -A1 'Best configurations as commandlines' "$out/irace-$seed.log" | tail -1)"
done
"$SHOPLAB" run "$out/winners.yaml" --out "$out/winners"
