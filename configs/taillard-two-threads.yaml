# As taillard.yaml at --budget-scale 0.1, but with two threads for half the time on the wall clock.
name: taillard-two-threads
instances:
  - taillard: all
algorithms: [auto]
budget: {seconds: n * m * 0.00075, threads: 2}
report:
  group_by: [[n, m]]
