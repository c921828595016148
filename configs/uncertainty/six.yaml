# What planning for noise gains on six of Taillard's instances: 3 CPU minutes.
name: noise-six
title: Planning for noise on six of Taillard's instances
instances:
  - taillard: [13, 23, 43, 53, 73, 83]
options: {noise: lognormal, cv: 0.3}
algorithms:
  - {name: auto, label: at-means, parameters: {on_samples: false}}
  - simheuristic
  - auto
reference: {algorithm: at-means}
replications: 5
budget: {cpu_seconds: 2}
report: {group_by: instance}
