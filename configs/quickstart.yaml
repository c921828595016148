# A first campaign: four flow shop algorithms on ten of Taillard's instances.
name: quickstart
title: Four flow shop algorithms at equal CPU time
problem: flowshop
instances:
  - taillard: [21-25, 51-55]
algorithms:
  - name: neh
  - name: br-neh
    parameters:
      beta: [0.1, 0.3]
  - name: ig
  - name: auto
replications: 3
budget: {cpu_seconds: n * m * 0.00005}
