problem: fms
route: [feeder, print, print, stacker]
types:
  - {name: body, processing: [314106, 149999, 149999, 387000], travel: [331612, 13551976, 10060380], deadline: [645718, 15638119, 10210379]}
  - {name: cover, processing: [314106, 2227579, 149999, 387000], travel: [331612, 11474396, 10060380], deadline: [645718, 15638119, 10210379]}
changeover: {print: 2077580}
jobs: [cover, {type: body, count: 18}, cover, {type: body, count: 18}, cover, {type: body, count: 18}, cover,
  {type: body, count: 18}, cover, {type: body, count: 18}, cover, {type: body, count: 18}, cover,
  {type: body, count: 18}, cover, {type: body, count: 18}, cover, {type: body, count: 18}]
