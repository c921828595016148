# The parameters of the searches. The seed gives other instances than those of the specs that report results.
name: blocking-flowshop-calibration
problem: blocking-flowshop
seed: 2
instances:
  - generate:
      jobs: [25, 50, 50, 75, 75, 100, 100, 150, 150, 200]
      machines: [20, 5, 15, 10, 20, 5, 15, 10, 20, 10]
      lines: [2, 3, 5, 2, 4, 4, 3, 5, 2, 3]
      setups: [medium, high, low, low, high, medium, high, medium, low, high]
    paired: [[jobs, machines, lines, setups]]
algorithms:
  - name: br-constructive
    parameters:
      beta: [0.7, 0.9, 0.97]
  - name: ig
    parameters:
      destruction: [3, 6, 12]
      temperature: [0.15, 0.4, 1]
      removal: [strings, single]
  - name: auto
    parameters:
      beam_share: [0, 0.2, 0.4, 0.7, 1]
budget: {cpu_seconds: 0.3}
reference: campaign_best
