# What the paper's option ii costs, under which a job moves on only once the next machine is set up. Set the makespans
# of two scenarios side by side; within each, rpd is measured from the best of its algorithms.
name: ribas-transfer
title: Moving on after the set-up (Ribas and Companys 2021, option ii)
problem: blocking-flowshop
seed: 1
instances:
  - generate: {jobs: [25, 50, 75, 100, 150, 200], machines: [5, 10, 15, 20], lines: 3}
scenarios:
  low-leave: {setups: low, transfer: after-leave}
  low-setup: {setups: low, transfer: after-setup}
  medium-leave: {setups: medium, transfer: after-leave}
  medium-setup: {setups: medium, transfer: after-setup}
  high-leave: {setups: high, transfer: after-leave}
  high-setup: {setups: high, transfer: after-setup}
algorithms:
  - name: constructive
    parameters: {rule: tra, allocation: 5}
  - name: rcp0
  - name: combined
  - name: auto
budget: {cpu_seconds: 0.2}
reference: campaign_best
report:
  group_by: [scenario]
