# The weights of BHCS. Only their ratios matter. The seed gives other requests than those of papers/van-pinxten-*.yaml.
name: fms-calibration
problem: fms
seed: 2
instances:
  - generate: {category: [H, RA, RB, BA, BB]}
    count: 30
algorithms:
  - name: bhcs
    parameters:
      past_weight: [0, 0.1, 0.25, 0.3, 0.5]
      committed_weight: [0.3, 0.6, 0.7, 1]
      future_weight: [0, 0.05, 0.1, 0.3, 0.6]
      committed: [delay, begin]
reference: lower_bound
analysis: {interactions: true}
report: {group_by: category}
