name: hybrid-flowshop
title: Nightly benchmark of the hybrid flow shop
problem: hybrid-flowshop
instances:
  - generate: {jobs: [200, 400, 800]}
    count: 4
algorithms: [stneh, br-neh, br-stneh, auto]
replications: 6
budget: {cpu_seconds: 1.1}
