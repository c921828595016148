name: blocking-flowshop
title: Nightly benchmark of the parallel blocking flow shops
problem: blocking-flowshop
instances:
  - generate: {jobs: [50, 100, 200], machines: [10, 20], lines: 3, setups: [low, high]}
algorithms: [combined, br-constructive, ig, auto]
replications: 6
budget: {cpu_seconds: 1.1}
