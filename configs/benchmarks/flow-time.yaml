# The flow shop's auto for the total flow time, on Taillard's 120 instances: 6 CPU minutes.
name: flow-time
title: Total flow time on Taillard's instances
instances:
  - taillard: all
options: {objective: flow-time}
algorithms: [lr, auto]
budget: {cpu_seconds: n * m * 0.0015}
report:
  group_by: [[n, m]]
