# The requests of van-pinxten-table1.yaml. A negative rpd is a gain over hcs (Figures 4 and 6). The columns
# mean_decision_us and worst_decision_us of runs.csv hold the times per decision (Figures 5 and 7).
name: van-pinxten-figures4-7
title: Quality and time per decision by k and by category (Van Pinxten et al., Figures 4 to 7)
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
  - name: md-bhcs
    parameters:
      k: [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20]
reference: {algorithm: hcs}
analysis:
  features: [category]
report:
  group_by: [category]
