# The flow shop's auto on 14 instances of Vallada, Ruiz and Minella (2008): 4 CPU minutes.
# The files are not part of shoplab; the paths are those of the benchmark data beside the checkout.
name: tardiness
title: Total tardiness
instances:
  - files: ../../../shared/data/benchmarks/tardiness/*.txt
best_known: ../../../shared/data/best-known/tardiness.csv
options: {objective: tardiness}
algorithms: [edd, neh-edd, auto]
budget: {cpu_seconds: n * m * 0.003}
analysis: {measure: rpd}
report:
  group_by: instance
