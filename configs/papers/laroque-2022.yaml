# Table 1 and Figure 2 of Laroque et al. (2022), with `auto` added. The instances are generated in the paper's sizes and
# are not the paper's own, so only the gains over FIFO can be set beside its figures. A gain is a negative RPD.
name: laroque-2022
title: Hybrid flow shop, gains over FIFO on generated instances
problem: hybrid-flowshop
seed: 1
instances:
  - generate: {jobs: [30, 200, 400, 800, 1600]}
    count: 4
algorithms:
  - name: fifo
  - name: br-fifo
  - name: br-neh
  - name: stneh
  - name: br-stneh
  - name: auto
replications: 3
# The paper gives its Python code 60 to 900 s, which is about 5,000 starts on the largest instances. This allows more.
budget: {cpu_seconds: 0.2 + n * 0.001}
reference: {algorithm: fifo}
report: {group_by: [n, instance]}
published:
  source: Laroque et al. (2022), Table 1, on the paper's own instances, which differ from these
  arpd: {br-fifo: -5.52, br-neh: -13.81, br-stneh: -15.86}
