# laroque-2022.yaml on plants in which all families share one bottleneck.
name: laroque-shared
title: Hybrid flow shop, gains over FIFO with a shared bottleneck
problem: hybrid-flowshop
seed: 1
instances:
  - generate: {jobs: [30, 200, 400, 800, 1600], bottleneck: shared}
    count: 4
algorithms:
  - name: fifo
  - name: br-fifo
  - name: br-neh
  - name: stneh
  - name: br-stneh
  - name: auto
replications: 1
# The paper gives its Python code 60 to 900 s, which is about 5,000 starts on the largest instances. This allows more.
budget: {cpu_seconds: 0.2 + n * 0.001}
reference: {algorithm: fifo}
report: {group_by: [n, instance]}
published:
  source: Laroque et al. (2022), Table 1, on the paper's own instances, which differ from these
  arpd: {br-fifo: -5.52, br-neh: -13.81, br-stneh: -15.86}
