name: blocking
title: The same lines without buffers
problem: blocking-flowshop
instances:
  - taillard: [1, 21, 31, 51, 61, 81]
scenarios:
  blocking: {lines: 1}
  blocking-3: {lines: 3}
algorithms: [auto]
budget: {cpu_seconds: n * m * 0.003}
report: {group_by: [[instance, scenario]]}
