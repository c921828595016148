# The paper's instances are not public, so these are drawn anew from its distributions. Its figures are in
# instances/published/yuan-table4.csv.
# Results at --budget-scale 0.0002.
name: yuan-table4
title: The model and the IGA on small instances (Yuan, Wang and Li, Table 4)
problem: group-machines
seed: 1
instances:
  - generate: {jobs: [5, 10, 20, 50], machines: [2, 3], pattern: [1, 2, 3]}
    count: 10
algorithms:
  - name: auto
  - name: mip
    parameters:
      formulation: [sequence, blocks]
  - name: iga
    label: iga-printed
    parameters: {partner_order: smallest}
    budget: {cpu_seconds: 50 + 0.05 * n * m}
  - name: iga
    budget: {cpu_seconds: 50 + 0.05 * n * m}
replications: 1
budget: {cpu_seconds: 3600}
reference: {algorithm: auto}
report:
  group_by: [[m, n, pattern]]
published:
  source: Yuan, Wang and Li, Table 4
  arpd:
    - {algorithm: iga-printed, arpd: 0.218}
