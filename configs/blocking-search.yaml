# All sizes and levels of set-ups of Ribas and Companys (2021). The numbers of lines rotate, so that each level and each
# number of jobs meets all four equally often.
name: blocking-search
title: The searches against the 36 constructive heuristics
problem: blocking-flowshop
seed: 3
instances:
  - generate: {jobs: [25, 50, 75, 100, 150, 200], machines: 5, setups: [low, medium, high], lines: [2, 3, 4]}
    paired: [[setups, lines]]
  - generate: {jobs: [25, 50, 75, 100, 150, 200], machines: 10, setups: [low, medium, high], lines: [3, 4, 5]}
    paired: [[setups, lines]]
  - generate: {jobs: [25, 50, 75, 100, 150, 200], machines: 15, setups: [low, medium, high], lines: [4, 5, 2]}
    paired: [[setups, lines]]
  - generate: {jobs: [25, 50, 75, 100, 150, 200], machines: 20, setups: [low, medium, high], lines: [5, 2, 3]}
    paired: [[setups, lines]]
algorithms:
  - name: constructive
    parameters:
      rule: [lpt, spt, tra, pal, pf1, pf2, hpf]
      allocation: [1, 2, 3, 4, 5]
  - name: rcp0
  - name: br-constructive
  - name: ig
  - name: auto
budget: {cpu_seconds: 1}
reference: campaign_best
report:
  group_by: [n, setups, lines]
