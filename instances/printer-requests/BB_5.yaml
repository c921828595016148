problem: fms
route: [feeder, print, print, stacker]
types:
  - {name: s3, processing: [645718, 401856, 401856, 678129], travel: [0, 13541273, 9864041], deadline: [645718, 15468718, 10265897]}
  - {name: s5, processing: [604011, 675698, 675698, 774000], travel: [0, 13315364, 9612075], deadline: [645718, 15218279, 10287773]}
changeover: {print: 500000}
jobs: [{type: s5, count: 13}, {type: s3, count: 7}, {type: s5, count: 9}, {type: s3, count: 15}, {type: s5, count: 24}]
