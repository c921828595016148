# The flow shop's auto on 24 large instances of Vallada, Ruiz and Framinan (2015): 11 CPU minutes.
# The files are not part of shoplab; the paths are those of the benchmark data beside the checkout.
name: vrf
title: auto on the large VRF instances
problem: flowshop
instances:
  - files: ../../../shared/data/benchmarks/vrf/*.txt
best_known: ../../../shared/data/best-known/vrf.csv
algorithms: [auto]
budget: {cpu_seconds: n * m * 0.0015}
report:
  group_by: [[n, m]]
