problem: fms
route: [feeder, print, print, stacker]
types:
  - {name: s1, processing: [348224, 175192, 175192, 387000], travel: [297494, 13572870, 10045813], deadline: [645718, 15605755, 10221005]}
  - {name: s2, processing: [399744, 199872, 199872, 387000], travel: [245974, 13572925, 10026837], deadline: [645718, 15588389, 10226709]}
changeover: {print: 50000}
jobs: [{type: s2, count: 13}, {type: s1, count: 11}, {type: s2, count: 13}, {type: s1, count: 9}, {type: s2, count: 7}]
