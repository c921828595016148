name: fms
title: Nightly benchmark of the duplex printer
problem: fms
instances:
  - generate: {category: [RA, RB, BA, BB], jobs: 500}
    count: 6
algorithms: [bhcs, md-bhcs, beam, auto]
replications: 6
budget: {cpu_seconds: 1}
