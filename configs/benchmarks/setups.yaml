# The flow shop's searches on 16 instances of Ruiz, Maroto and Alcaraz (2005): 70 CPU seconds.
# The files are not part of shoplab; the paths are those of the benchmark data beside the checkout.
name: setups
title: Sequence-dependent set-ups
instances:
  - files: ../../../shared/data/benchmarks/setups/*.txt
best_known: ../../../shared/data/best-known/setups.csv
algorithms: [neh, ig, auto]
budget: {cpu_seconds: n * m * 0.003}
report:
  group_by: [[n, m]]
