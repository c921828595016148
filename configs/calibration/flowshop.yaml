# The defaults of br-neh and ig come from this campaign. Its instances are generated, so that Taillard's stay fresh.
name: calibration-flowshop
title: Calibration of br-neh and ig
problem: flowshop
seed: 2
instances:
  - generate: {jobs: [20, 50, 100], machines: [10, 20]}
    count: 4
algorithms:
  - name: br-neh
    parameters:
      distribution: [geometric, triangular]
      beta: {values: [0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7], when: {distribution: geometric}}
  - name: ig
    parameters:
      destruction: [2, 4, 6, 8]
      temperature: [0.1, 0.4, 0.8, 1.6]
replications: 2
budget: {cpu_seconds: n * m * 0.0001}
analysis: {interactions: true, features: [n, m]}
report:
  group_by: [[n, m]]
