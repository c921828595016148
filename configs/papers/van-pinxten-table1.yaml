# 701 generated requests in the paper's five categories; its own are not public. rpd is measured from shoplab's lower
# bound, where the paper has that of CPLEX. van-pinxten-mip.yaml has the columns for proven optima.
# Results at --budget-scale 0.25.
name: van-pinxten-table1
title: Makespans above the lower bound (Van Pinxten et al., Table 1)
problem: fms
seed: 1
instances:
  - generate: {category: H}
    count: 141
  - generate: {category: [RA, RB, BA, BB]}
    count: 140
algorithms:
  - name: hcs
  - name: bhcs
    label: bhcs-printed
    parameters: {committed: begin}
  - name: bhcs
  - name: md-bhcs
    parameters: {k: [2, 6, 10, 20]}
  - name: beam
  - name: auto
budget: {cpu_seconds: n * 0.01}
reference: lower_bound
report:
  group_by: [category]
published:
  source: Van Pinxten et al. (2017), Table 1, on other requests and from other bounds
  arpd:
    - {algorithm: hcs, arpd: 21.90}
    - {algorithm: bhcs-printed, arpd: 18.26}
    - {algorithm: bhcs, arpd: 18.26}
    - {algorithm: md-bhcs, k: 2, arpd: 18.96}
    - {algorithm: md-bhcs, k: 6, arpd: 16.87}
    - {algorithm: md-bhcs, k: 10, arpd: 16.60}
    - {algorithm: md-bhcs, k: 20, arpd: 16.54}
