# The weight of idle time in the rank of a beam node. Nine passes end at a width of 256.
name: calibration-beam
problem: flowshop
seed: 2
instances:
  - generate: {jobs: [50, 100, 200], machines: [10, 20]}
    count: 5
algorithms:
  - name: beam
    parameters:
      idle_weight: [0.001, 0.01, 0.03, 0.1, 0.3, 1, 3]
budget: {iterations: 9}
report:
  group_by: [[n, m]]
