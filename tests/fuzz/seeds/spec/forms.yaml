budget: {iterations: "max(2, n ^ 2 / log(m)) - sqrt(4)"}
algorithms:
  - &a {name: ig, parameters: {destruction: [1, 2], temperature: {real: [1, 2], when: {destruction: 1}}}}
  - {command: [x, "{{a}}{power}", [-k, {instance}], "{switches}"]}
  - *a
