# The benchmark of scripts/nightly.sh: about ten minutes on two cores.
name: nightly
specs:
  - nightly/flowshop.yaml
  - nightly/hybrid-flowshop.yaml
  - nightly/blocking-flowshop.yaml
  - nightly/group-machines.yaml
  - nightly/fms.yaml
