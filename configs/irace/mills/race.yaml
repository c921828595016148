# The task of parameters.txt for shoplab tune. scripts/compare-irace.sh makes the instances.
problem: group-machines
instances: [{files: train/*}]
algorithms:
  - name: hbrga
    parameters:
      population: {integer: [2, 500], log: true}
      elite: {real: [0.02, 0.5]}
      mutants: {real: [0, 0.45]}
      bias: {real: [0.3, 1]}
budget: {cpu_seconds: 0.005}
