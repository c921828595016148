# One line without set-ups: the first of Taillard's instances in each size.
name: blocking-taillard
title: The blocking flow shop on Taillard's instances
problem: blocking-flowshop
instances:
  - taillard: [1, 11, 21, 31, 41, 51, 61, 71, 81, 91, 101, 111]
algorithms:
  - name: auto
budget: {cpu_seconds: n * m * 0.015}
