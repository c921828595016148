name: own-algorithm
instances:
  - taillard: 1-10
algorithms:
  - name: neh
  - name: random-swaps
    parameters:
      swaps: [1, 2, 4]
replications: 3
budget: {iterations: 5000}
