problem: fms
route: [feeder, print, print, stacker]
types:
  - {name: s2, processing: [399744, 199872, 199872, 387000], travel: [245974, 13572925, 10026837], deadline: [645718, 15588389, 10226709]}
  - {name: s4, processing: [645718, 456416, 456416, 774000], travel: [0, 13502221, 9821364], deadline: [645718, 15395055, 10277780]}
changeover: {print: 0}
jobs: [{type: s2, count: 21}, {type: s4, count: 23}, {type: s2, count: 14}, {type: s4, count: 11},
  {type: s2, count: 20}]
