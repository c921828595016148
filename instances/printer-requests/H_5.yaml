problem: fms
route: [feeder, print, print, stacker]
types:
  - {name: s2, processing: [399744, 199872, 199872, 387000], travel: [245974, 13572925, 10026837], deadline: [645718, 15588389, 10226709]}
changeover: {print: 0}
jobs: [{type: s2, count: 98}]
