# Table 1 of Juan, Copado, Panadero, Laroque and de la Torre, Winter Simulation Conference 2020.
name: juan-2020
title: BR-NEH on a flow shop with two servers and a loop (Juan et al. 2020, Table 1)
problem: flowshop
instances:
  - taillard: 4-15
scenarios:
  series: {}
  multi-server: {servers: 2}
  loop: {loop: true}
  multi-server-loop: {servers: 2, loop: true}
algorithms:
  - name: br-neh
budget: {iterations: 5000}
published:
  source: Juan et al. (2020), Table 1
  makespans: ../../instances/published/juan-2020.csv
