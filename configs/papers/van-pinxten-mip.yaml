# The first request of each category in van-pinxten-table1.yaml, and 30 that are short enough for cbc. The paper gives
# CPLEX 1,000 s for each. The column mip_proof of runs.csv says where cbc has a proof.
# Results at --budget-scale 0.01.
name: van-pinxten-mip
title: Heuristics against the MIP (Van Pinxten et al., Table 1)
problem: fms
seed: 1
instances:
  - generate: {category: [H, RA, RB, BA, BB]}
  - generate: {category: [H, RA, RB, BA, BB], jobs: [12, 18, 24]}
    count: 2
algorithms:
  - name: hcs
  - name: bhcs
  - name: md-bhcs
    parameters: {k: [2, 6, 10, 20]}
  - name: auto
    budget: {cpu_seconds: 100}
  - name: mip
budget: {cpu_seconds: 1000}
reference: lower_bound
report:
  group_by: [category, instance]
