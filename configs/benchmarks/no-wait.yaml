# The flow shop's auto without waiting, on the first of Taillard's instances in each size: at most 70 CPU seconds.
name: no-wait
title: The no-wait flow shop
instances:
  - taillard: [1, 11, 21, 31, 41, 51, 61, 71, 81, 91, 101, 111]
options: {no_wait: true}
algorithms: [neh, auto]
budget: {cpu_seconds: n * m * 0.003}
report:
  group_by: instance
