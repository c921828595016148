# What planning for noise gains in the plant of Laroque et al. (2022), on generated jobs: 50 CPU seconds.
name: noise-laroque
title: Planning for noise in the hybrid flow shop
problem: hybrid-flowshop
instances:
  - generate: {jobs: [30, 200]}
    count: 3
options: {noise: lognormal}
scenarios:
  low: {cv: 0.1}
  medium: {cv: 0.3}
algorithms:
  - {name: auto, label: at-means, parameters: {on_samples: false}}
  - simheuristic
  - auto
reference: {algorithm: at-means}
budget: {cpu_seconds: 1}
report: {group_by: [[n, cv]]}
