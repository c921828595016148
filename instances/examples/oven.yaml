# A line with two ovens. Every job is cured, tested, and cured and tested again.
problem: flowshop
machines: [saw, mill, {name: oven, servers: 2}, test, pack]
route: [saw, mill, oven, test, oven, test, pack]
jobs:
  - {name: J1, processing: [12, 30, 45, 8, 10]}
  - {name: J2, processing: [25, 9, [60, 15], 12, 6.5]}
  - {name: J3, processing: [7, 14, 38, [10, 4], 11]}
  - {name: J4, processing: [18, 22, 27, 9, 5]}
