problem: fms
route: [feeder, print, print, stacker]
types:
  - {name: s1, processing: [348224, 175192, 175192, 387000], travel: [297494, 13572870, 10045813], deadline: [645718, 15605755, 10221005]}
  - {name: s3, processing: [645718, 401856, 401856, 678129], travel: [0, 13541273, 9864041], deadline: [645718, 15468718, 10265897]}
changeover: {print: 0}
jobs: [{type: s1, count: 12}, {type: s3, count: 11}, {type: s1, count: 21}, {type: s3, count: 24},
  {type: s1, count: 14}]
