# Our two strongest single methods on the instances of vrf.yaml, with the same budget: up to 22 CPU minutes.
name: vrf-rivals
title: ig and beam on the large VRF instances
problem: flowshop
instances:
  - files: ../../../shared/data/benchmarks/vrf/*.txt
best_known: ../../../shared/data/best-known/vrf.csv
algorithms: [ig, {name: beam, parameters: {idle_weight: 20}}]
budget: {cpu_seconds: n * m * 0.0015}
report:
  group_by: [[n, m]]
