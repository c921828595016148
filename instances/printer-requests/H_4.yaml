problem: fms
route: [feeder, print, print, stacker]
types:
  - {name: s1, processing: [348224, 175192, 175192, 387000], travel: [297494, 13572870, 10045813], deadline: [645718, 15605755, 10221005]}
changeover: {print: 0}
jobs: [{type: s1, count: 139}]
