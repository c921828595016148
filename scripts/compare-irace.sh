#!/usr/bin/env bash
# Gives shoplab and irace the same two tuning tasks and the same number of runs, for ten seeds each, and then scores
# all winners on fresh instances. Usage: scripts/compare-irace.sh [FOLDER]. It takes about ten CPU minutes.
set -euo pipefail
out=$(realpath -m "${1:-results/irace}")
# shellcheck source=scripts/find-program.sh
source "$(dirname -- "$(realpath -- "$0")")/find-program.sh"
export SHOPLAB
"$project/scripts/dependencies.sh" irace
irace=$(Rscript -e 'cat(system.file("bin", "irace", package = "irace"))')
runs=400

# Takes a label, and text with a NAME=VALUE for each parameter.
add_winner() {
  local parameters
  parameters=$(grep -oE '[a-z_]+=[^ ,]+' <<<"$2" | sed 's/=/: /' | paste -sd,)
  echo "  - {name: $algorithm, label: $1, parameters: {$parameters}}" >>winners.yaml
}

# Takes the task, its problem and algorithm, and the flags of the generator.
compare() {
  local task=$1 problem=$2 algorithm=$3 seed
  shift 3
  mkdir -p "$out/$task"
  cd "$out/$task"
  cp "$project/configs/irace/$task"/* .
  for seed in {1..20}; do
    "$SHOPLAB" generate "$problem" "$@" --seed "$seed" --output "train/$seed.yaml"
    "$SHOPLAB" generate "$problem" "$@" --seed "$((100 + seed))" --output "test/$seed.yaml"
  done
  printf '%s\n' "problem: $problem" 'instances: [{files: test/*}]' 'replications: 10' 'budget: {cpu_seconds: 0.005}' \
    'algorithms:' >winners.yaml
  touch scenario.txt
  for seed in {1..10}; do
    "$SHOPLAB" tune race.yaml --runs "$runs" --seed "$seed" --threads 1 --out "shoplab-$seed" >"shoplab-$seed.log" 2>&1
    add_winner "shoplab-$seed" "$(sed -n 's/.*parameters://p' "shoplab-$seed/recommended.yaml" | sed 's/: /=/g; s/[{}"]//g')"
    "$irace" --target-runner "$project/scripts/target-runner" --train-instances-dir train --max-experiments "$runs" \
      --seed "$seed" >"irace-$seed.log" 2>&1
    add_winner "irace-$seed" "$(grep -A1 'Best configurations as commandlines' "irace-$seed.log" | tail -1)"
  done
  "$SHOPLAB" run winners.yaml --threads 1 --out winners --no-report >winners.log 2>&1
  echo "$task: the winners' mean percentage above the best found, with 95% intervals over the seeds"
  Rscript - <<'END'
runs <- read.csv("winners/runs.csv")
means <- tapply(runs$rpd, runs$configuration, mean)
of <- split(means, sub("-.*", "", names(means)))
show <- function(name, test) cat(sprintf("  %-10s %.3f (%.3f to %.3f)\n", name, mean(test$conf.int), test$conf.int[1], test$conf.int[2]))
for (tuner in names(of)) show(tuner, t.test(of[[tuner]]))
show("difference", t.test(of$shoplab, of$irace))
END
}

compare mills group-machines hbrga --set jobs=60 --set machines=4
compare lines blocking-flowshop br-constructive --set jobs=50 --set machines=10 --set lines=3 --set setups=medium
