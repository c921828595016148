# A small coating shop. Try: shoplab solve instances/hybrid-flowshop.yaml --gantt coating.svg
problem: hybrid-flowshop
machines: [saw, grind, polish, {name: oven, batch: 3}, test]
families:
  - {name: plain, route: [saw, grind, oven, test]}
  - {name: mirror, route: [saw, grind, polish, oven, test]}
  - {name: rush, route: [saw, polish, test], priority: 1}
jobs:
  - {name: L1, family: plain, processing: {saw: 6, grind: 9, oven: 24, test: 4}, setup: {saw: 2, grind: 3, test: 1.5}}
  - {name: L2, family: mirror, processing: {saw: 5, grind: 6, polish: 11, oven: 30, test: 7}, setup: {saw: 2.5, grind: 4, polish: 3, test: 2}}
  - {name: L3, family: rush, processing: {saw: 8, polish: 7.5, test: 5}, setup: {saw: 1, polish: 2, test: 1}}
  - {name: L4, family: plain, processing: {saw: 6.5, grind: 8, oven: 22, test: 4}, setup: {saw: 2, grind: 3, test: 1.5}}
  - {name: L5, family: mirror, processing: {saw: 4.5, grind: 7, polish: 12, oven: 28, test: 6}, setup: {saw: 2.5, grind: 4, polish: 3, test: 2}}
  - {name: L6, family: plain, processing: {saw: 7, grind: 10, oven: 25, test: 3.5}, setup: {saw: 2, grind: 3, test: 1.5}}
  - {name: L7, family: rush, processing: {saw: 9, polish: 6, test: 5.5}, setup: {saw: 1, polish: 2, test: 1}}
  - {name: L8, family: mirror, processing: {saw: 5, grind: 6.5, polish: 10, oven: 29, test: 7}, setup: {saw: 2.5, grind: 4, polish: 3, test: 2}}
  - {name: L9, family: plain, processing: {saw: 5.5, grind: 9, oven: 20, test: 4.5}, setup: {saw: 2, grind: 3, test: 1.5}}
