# Tables 1 and 2 and Figures 1 to 3 of Ribas and Companys (2021). The paper's instances are not public, so these are
# drawn anew from its distributions. As there, the same 240 are solved at each level of set-ups and of lines.
name: ribas-2021
title: Constructive heuristics for parallel blocking flow shops with set-ups (Ribas and Companys 2021)
problem: blocking-flowshop
seed: 1
instances:
  - generate: {jobs: [25, 50, 75, 100, 150, 200], machines: [5, 10, 15, 20]}
    count: 10
scenarios:
  low-2: {setups: low, lines: 2}
  low-3: {setups: low, lines: 3}
  low-4: {setups: low, lines: 4}
  low-5: {setups: low, lines: 5}
  medium-2: {setups: medium, lines: 2}
  medium-3: {setups: medium, lines: 3}
  medium-4: {setups: medium, lines: 4}
  medium-5: {setups: medium, lines: 5}
  high-2: {setups: high, lines: 2}
  high-3: {setups: high, lines: 3}
  high-4: {setups: high, lines: 4}
  high-5: {setups: high, lines: 5}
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
