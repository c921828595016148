# The flow shop's auto on all of Taillard's instances: at most 55 CPU minutes. --budget-scale 0.1 gives 1.5 n m ms.
name: taillard
title: auto on Taillard's instances
problem: flowshop
instances:
  - taillard: all
algorithms: [neh, auto]
budget: {cpu_seconds: n * m * 0.015}
report:
  group_by: [[n, m]]
