problem: fms
route: [feeder, print, print, stacker]
types:
  - {name: s1, processing: [348224, 175192, 175192, 387000], travel: [297494, 13572870, 10045813], deadline: [645718, 15605755, 10221005]}
  - {name: s2, processing: [399744, 199872, 199872, 387000], travel: [245974, 13572925, 10026837], deadline: [645718, 15588389, 10226709]}
  - {name: s3, processing: [645718, 401856, 401856, 678129], travel: [0, 13541273, 9864041], deadline: [645718, 15468718, 10265897]}
  - {name: s4, processing: [645718, 456416, 456416, 774000], travel: [0, 13502221, 9821364], deadline: [645718, 15395055, 10277780]}
  - {name: s5, processing: [604011, 675698, 675698, 774000], travel: [0, 13315364, 9612075], deadline: [645718, 15218279, 10287773]}
changeover: {print: 0}
jobs: [{type: s1, count: 10}, {type: s2, count: 10}, {type: s5, count: 10}, {type: s4, count: 10},
  {type: s3, count: 10}]
