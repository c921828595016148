# What planning for noise gains in the scenarios of Juan et al. (2020): 80 CPU seconds.
name: noise-juan
title: Planning for noise with two servers and a loop
instances:
  - taillard: [4, 5, 11, 12]
options: {noise: lognormal}
scenarios:
  two-servers-0.1: {servers: 2, cv: 0.1}
  two-servers-0.3: {servers: 2, cv: 0.3}
  loop-0.1: {loop: true, cv: 0.1}
  loop-0.3: {loop: true, cv: 0.3}
  both-0.1: {servers: 2, loop: true, cv: 0.1}
  both-0.3: {servers: 2, loop: true, cv: 0.3}
algorithms:
  - {name: auto, label: at-means, parameters: {on_samples: false}}
  - simheuristic
  - auto
reference: {algorithm: at-means}
budget: {cpu_seconds: 1}
