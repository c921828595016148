# The first instance of each kind in yuan-figures6-9.yaml, with fifty times as long for each run.
# Results at --budget-scale 0.01.
name: yuan-longer
title: The IGA and its three rivals at a longer budget (Yuan, Wang and Li, Figures 6 to 9)
problem: group-machines
seed: 1
instances:
  - generate: {jobs: [100, 150, 300, 500], machines: [5, 8, 10], pattern: [1, 2, 3]}
    count: 1
algorithms:
  - name: iga
    label: iga-printed
    parameters: {partner_order: smallest}
  - name: iga
  - name: iga-o
  - name: gvns
  - name: hbrga
replications: 1
budget: {cpu_seconds: 50 + 0.05 * n * m}
reference: campaign_best
report:
  group_by: [n, pattern]
published:
  source: Yuan, Wang and Li, section 5.4.2
  arpd: {iga-printed: 0.40, iga-o: 3.36, gvns: 7.66, hbrga: 11.43}
