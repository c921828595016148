# For shoplab tune. configs/irace has the same task for irace.
name: flowshop-race
title: A race over the parameters of ig
instances:
  - taillard: [11-15, 21-25, 41-45, 51-55]
algorithms:
  - name: ig
    parameters:
      destruction: {integer: [1, 15]}
      temperature: {real: [0.01, 10], log: true}
      partial_search: [true, false]
      local_search: [first, best]
      tie_break: [first, idle]
budget: {cpu_seconds: 0.02}
tune: {runs: 1000}
