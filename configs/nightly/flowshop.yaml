name: flowshop
title: Nightly benchmark of the flow shop
problem: flowshop
instances:
  - taillard: [41, 51, 52, 81, 82, 101]
scenarios:
  series: {}
  both: {servers: 2, loop: true}
algorithms: [neh, br-neh, ig, auto]
replications: 6
budget: {cpu_seconds: 1.25}
