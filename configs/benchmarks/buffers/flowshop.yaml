name: flowshop
title: Lines with buffers, and lines without waiting
instances:
  - taillard: [1, 21, 31, 51, 61, 81]
scenarios:
  buffers: {lines: 1, no_wait: false}
  no-wait: {lines: 1, no_wait: true}
  buffers-3: {lines: 3, no_wait: false}
  no-wait-3: {lines: 3, no_wait: true}
algorithms: [auto]
budget: {cpu_seconds: n * m * 0.003}
report: {group_by: [[instance, scenario]]}
