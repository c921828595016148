# 30 requests on which the authors' own scheduler was run. A negative rpd is a gain over its MD-BHCS with k = 20.
name: van-pinxten-scheduler
title: Beside the scheduler of Van Pinxten et al.
problem: fms
seed: 1
instances:
  - files: ../../instances/printer-requests/*.yaml
algorithms: [bhcs, md-bhcs, beam, auto]
budget: {cpu_seconds: 1}
best_known: ../../instances/published/van-pinxten-scheduler.csv
report:
  group_by: [instance]
