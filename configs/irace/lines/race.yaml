# The task of parameters.txt for shoplab tune. scripts/compare-irace.sh makes the instances.
problem: blocking-flowshop
instances: [{files: train/*}]
algorithms:
  - name: br-constructive
    parameters:
      heuristic: constructive
      rule: [lpt, spt, tra, pal, pf1, pf2, hpf]
      allocation: [1, 2, 3, 4, 5]
      mu: {real: [0, 1], when: {rule: hpf}}
      beta: {real: [0, 1], when: {distribution: geometric}}
      distribution: [geometric, triangular]
budget: {cpu_seconds: 0.005}
