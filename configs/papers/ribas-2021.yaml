# Tables 1 and 2 and Figures 1 to 3 of Ribas and Companys (2021). The paper's instances are not public, so these are
# drawn anew from its distributions.
name: ribas-2021
title: Constructive heuristics for parallel blocking flow shops with set-ups (Ribas and Companys 2021)
problem: blocking-flowshop
seed: 1
instances:
  - generate: {jobs: [25, 50, 75, 100, 150, 200], machines: [5, 10, 15, 20], setups: [low, medium, high]}
    count: 10
scenarios:
  2-lines: {lines: 2}
  3-lines: {lines: 3}
  4-lines: {lines: 4}
  5-lines: {lines: 5}
algorithms:
  - name: constructive
    parameters:
      rule: [lpt, spt, tra, pal, pf1, pf2, hpf]
      allocation: [1, 2, 3, 4, 5]
  - name: rcp0
  - name: combined
reference: campaign_best
analysis: {interactions: true}
report:
  group_by: [setups, [lines, setups], [setups, n]]
published:
  source: Ribas and Companys (2021), Tables 1 and 2
  arpd: ../../instances/published/ribas-2021.csv
