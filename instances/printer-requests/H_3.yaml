problem: fms
route: [feeder, print, print, stacker]
types:
  - {name: s4, processing: [645718, 456416, 456416, 774000], travel: [0, 13502221, 9821364], deadline: [645718, 15395055, 10277780]}
changeover: {print: 0}
jobs: [{type: s4, count: 154}]
