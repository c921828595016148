# yuan-table3.yaml with partners tried in the order that the paper prints: 31,104 runs and about 1,300 CPU hours.
# Results at --budget-scale 0.00005.
name: yuan-table3-printed
title: Calibration of the IGA as printed (Yuan, Wang and Li, Table 3)
problem: group-machines
seed: 1
instances:
  - generate: {jobs: [100, 150, 300, 500], machines: [5, 8, 10], pattern: [1, 2, 3]}
    count: 1
algorithms:
  - name: iga
    parameters:
      initialization: [greedy, random]
      destruction: [block, classical]
      insert: [block, classical, none]
      exchange: [block, classical, none]
      relocation: [true, false]
      new_solutions: [1, 3, 5, 10]
      age: [10, 30, inf]
      partner_order: {values: [smallest], when: {destruction: block}}
replications: 1  # The paper has 5.
budget: {cpu_seconds: 50 + 0.05 * n * m}
reference: campaign_best
analysis:
  means: configuration  # The paper's 863 degrees of freedom show that it did the same.
published:
  source: Yuan, Wang and Li, Table 3
  f:
    initialization: 132.3
    destruction: 70.86
    insert: 28.23
    exchange: 44.74
    relocation: 68.20
    new_solutions: 19.01
    age: 15.38
