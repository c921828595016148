# The instances of yuan-table4.yaml and yuan-figures6-9.yaml. The column optimal of runs.csv says which have a proof.
name: yuan-optima
title: Proven optima for all 600 instances of group rolling
problem: group-machines
seed: 1
instances:
  - generate: {jobs: [5, 10, 20, 50], machines: [2, 3], pattern: [1, 2, 3]}
    count: 10
  - generate: {jobs: [100, 150, 300, 500], machines: [5, 8, 10], pattern: [1, 2, 3]}
    count: 10
algorithms:
  - name: auto
  - name: greedy
replications: 1
budget: {cpu_seconds: 1}
reference: {algorithm: auto}
report:
  group_by: [n, pattern]
