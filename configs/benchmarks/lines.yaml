# The flow shop's searches with the first of Taillard's instances in each size on several lines: 4 CPU minutes.
name: lines
title: The distributed flow shop
instances:
  - taillard: [1, 11, 21, 31, 41, 51, 61, 71, 81, 91, 101]
scenarios:
  two: {lines: 2}
  four: {lines: 4}
  seven: {lines: 7}
algorithms: [neh, ig, auto]
budget: {cpu_seconds: n * m * 0.003}
report:
  group_by: [lines, [n, m]]
