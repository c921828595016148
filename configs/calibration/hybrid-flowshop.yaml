# beta and max_run of BR-STNEH. The seed gives other instances than those of papers/laroque-2022.yaml.
name: hybrid-flowshop-calibration
problem: hybrid-flowshop
seed: 2
instances:
  - generate: {jobs: [30, 200, 400, 800, 1600]}
    count: 4
algorithms:
  - name: br-stneh
    parameters:
      beta: [0.05, 0.15, 0.35, 0.6, 0.9]
      max_run: [1, 10, 50, 200, 1000]
replications: 2
budget: {iterations: 2000}
reference: campaign_best
analysis: {interactions: true}
report: {group_by: n}
