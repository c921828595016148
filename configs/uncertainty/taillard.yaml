# What planning for noise gains, by size and cv, on Taillard's times: 90 CPU seconds.
name: noise-taillard
title: Planning for noise, by size and cv
instances:
  - taillard: [1, 21, 31, 51, 61, 81, 101, 111]
options: {noise: lognormal}
scenarios:
  low: {cv: 0.1}
  medium: {cv: 0.3}
  high: {cv: 0.6}
algorithms:
  - {name: auto, label: at-means, parameters: {on_samples: false}}
  - simheuristic
  - auto
reference: {algorithm: at-means}
budget: {cpu_seconds: 1}
report: {group_by: [[n, m, cv], cv]}
