# Five jobs for two lines of three machines. between[h][i] is the set-up from job h to job i. Pack needs none.
problem: blocking-flowshop
lines: 2
machines: [Mix, Fill, Pack]
jobs:
  - {name: A, processing: [5, 9, 2]}
  - {name: B, processing: [2, 3, 8]}
  - {name: C, processing: [4, 4, 4]}
  - {name: D, processing: [1, 7, 3]}
  - {name: E, processing: [6, 2, 5]}
setups:
  Mix:
    initial: [2, 1, 1, 3, 2]
    between:
      - [0, 1, 4, 2, 3]
      - [3, 0, 1, 1, 2]
      - [2, 4, 0, 1, 1]
      - [1, 2, 3, 0, 4]
      - [4, 1, 2, 3, 0]
  Fill:
    initial: [1, 5, 2, 1, 1]
    between:
      - [0, 2, 1, 3, 1]
      - [1, 0, 2, 4, 3]
      - [3, 1, 0, 2, 2]
      - [2, 3, 1, 0, 1]
      - [1, 2, 4, 1, 0]
