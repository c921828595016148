name: group-machines
title: Nightly benchmark of group rolling
problem: group-machines
instances:
  - generate: {jobs: [150, 500], machines: [5, 10], pattern: [1, 2, 3]}
algorithms: [greedy, iga, gvns, hbrga, auto]
replications: 6
budget: {cpu_seconds: 1}
