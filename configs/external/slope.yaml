# A script of one's own against NEH. With power 1 it is Palmer's heuristic.
name: slope
instances:
  - taillard: 1-10
algorithms:
  - name: neh
  - name: external
    label: slope
    command: [./slope.sh, "{instance}", "{power}"]
    instance_format: pairs
    deterministic: true
    parameters:
      power: [0.5, 1, 2]
