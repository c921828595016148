problem: fms
route: [feeder, print, print, stacker]
types:
  - {name: s1, processing: [348224, 175192, 175192, 387000], travel: [297494, 13572870, 10045813], deadline: [645718, 15605755, 10221005]}
  - {name: s5, processing: [604011, 675698, 675698, 774000], travel: [0, 13315364, 9612075], deadline: [645718, 15218279, 10287773]}
changeover: {print: 0}
jobs: [{type: s5, count: 20}, {type: s1, count: 12}, {type: s5, count: 17}, {type: s1, count: 10},
  {type: s5, count: 23}]
