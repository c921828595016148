# The times are those of Table 2 in Yuan, Wang and Li.
problem: group-machines
machines: 3
jobs:
  - {name: J1, first: 3, wait: 2, second: 3}
  - {name: J2, first: 6, wait: 3, second: 8}
  - {name: J3, first: 5, wait: 5, second: 4}
  - {name: J4, first: 5, wait: 2, second: 6}
  - {name: J5, first: 3, wait: 6, second: 3}
  - {name: J6, first: 2, wait: 5, second: 5}
  - {name: J7, first: 10, wait: 2, second: 6}
  - {name: J8, first: 1, wait: 6, second: 10}
  - {name: J9, first: 2, wait: 4, second: 2}
