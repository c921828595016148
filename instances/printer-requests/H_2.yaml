problem: fms
route: [feeder, print, print, stacker]
types:
  - {name: s3, processing: [645718, 401856, 401856, 678129], travel: [0, 13541273, 9864041], deadline: [645718, 15468718, 10265897]}
changeover: {print: 0}
jobs: [{type: s3, count: 129}]
