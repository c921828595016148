problem: fms
route: [feeder, print, print, stacker]
types:
  - {name: s1, processing: [348224, 175192, 175192, 387000], travel: [297494, 13572870, 10045813], deadline: [645718, 15605755, 10221005]}
  - {name: wrap, processing: [645718, 2469978, 392416, 658000], travel: [0, 11464116, 9871426], deadline: [645718, 15475111, 10263842]}
changeover: {print: 2077580}
jobs: [{type: wrap, count: 2}, {type: s1, count: 21}, {type: wrap, count: 2}, {type: s1, count: 21},
  {type: wrap, count: 2}, {type: s1, count: 21}, {type: wrap, count: 2}, {type: s1, count: 21}, {type: wrap, count: 2},
  {type: s1, count: 21}, {type: wrap, count: 2}, {type: s1, count: 21}, {type: wrap, count: 2}, {type: s1, count: 21},
  {type: wrap, count: 2}, {type: s1, count: 21}]
