# 5,400 runs and about 225 CPU hours. iga-printed tries partners in the order that the paper prints, and iga in the
# opposite one. As in the paper, rpd is measured from the best makespan of all algorithms.
# The column matching_gap of runs.csv is measured from the lower bound, which yuan-optima.yaml meets on all of these.
# Results at --budget-scale 0.0002.
name: yuan-figures6-9
title: The IGA and its three rivals (Yuan, Wang and Li, Figures 6 to 9)
problem: group-machines
seed: 1
instances:
  - generate: {jobs: [100, 150, 300, 500], machines: [5, 8, 10], pattern: [1, 2, 3]}
    count: 10
algorithms:
  - name: iga
    label: iga-printed
    parameters: {partner_order: smallest}
  - name: iga
  - name: iga-o
  - name: gvns
  - name: hbrga
replications: 3  # The paper has 10.
budget: {cpu_seconds: 50 + 0.05 * n * m}
reference: campaign_best
analysis:
  features: [n, m, pattern]
report:
  group_by: [n, m, pattern]
published:
  source: Yuan, Wang and Li, section 5.4.2
  arpd:
    - {algorithm: iga-printed, arpd: 0.40}
    - {algorithm: iga-o, arpd: 3.36}
    - {algorithm: gvns, arpd: 7.66}
    - {algorithm: hbrga, arpd: 11.43}
    - {algorithm: iga-printed, pattern: 1, arpd: 0.29}
    - {algorithm: iga-printed, pattern: 2, arpd: 0.46}
    - {algorithm: iga-printed, pattern: 3, arpd: 0.43}
