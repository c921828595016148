# The parts of the flow shop's auto, on the shapes that the beam seldom proves: its iterated greedy, and the weight of
# idle time in the beam.
name: calibration-flowshop-auto
title: Calibration of the parts of auto
problem: flowshop
seed: 3
instances:
  - generate: {jobs: [50, 100, 200], machines: 20}
    count: 4
algorithms:
  - name: ig
    parameters:
      destruction: [1, 2, 4]
      temperature: [0.3, 0.7, 1.5]
      partial_search: true
      local_search: best
      tie_break: [first, idle]
  - name: beam
    parameters:
      idle_weight: [0.01, 0.1, 1]
budget: {cpu_seconds: n * m * 0.0003}
analysis: {features: [n]}
report:
  group_by: [n]
