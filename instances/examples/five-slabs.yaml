# The times are those of Table 1 in Yuan, Wang and Li.
problem: group-machines
machines: 2
jobs:
  - {name: J1, first: 2, wait: 3, second: 4}
  - {name: J2, first: 3, wait: 5, second: 5}
  - {name: J3, first: 2, wait: 7, second: 3}
  - {name: J4, first: 4, wait: 5, second: 6}
  - {name: J5, first: 6, wait: 7, second: 3}
