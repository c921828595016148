# Three booklets on a duplex printer, in seconds. The sheet timings are from the printer cases of TU Eindhoven's
# modular-flow-shop-scheduler (MIT licence).
problem: fms
route: [feeder, print, print, stacker]
types:
  - name: cover
    processing: [0.314106, 2.227579, 0.149999, 0.387]
    travel: [0.331612, 11.474396, 10.06038]
    deadline: [0.645718, 15.638119, 10.210379]
  - name: body
    processing: [0.314106, 0.149999, 0.149999, 0.387]
    travel: [0.331612, 13.551976, 10.06038]
    deadline: [0.645718, 15.638119, 10.210379]
changeover: {print: 2.07758}
jobs: [cover, {type: body, count: 5}, cover, {type: body, count: 5}, cover, {type: body, count: 5}]
