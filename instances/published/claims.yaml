# What scripts/reproduce.sh sets side by side at its end. docs/papers.md describes the keys.
title: The papers' results beside ours
introduction: >-
  Each row uses the paper's method as printed, unless it says "our reading". Only Juan's instances are the paper's own.
  A verdict follows from this run's figures by the rule in instances/published/claims.yaml; the reasons were written for the
  scales of docs/papers.md.
papers:
  - name: Juan et al. 2020
    claims:
      - result: Mean makespan of BR-NEH in series, with two servers, with a loop, with both
        campaign: juan-2020
        mean: makespan
        each: [{scenario: series}, {scenario: multi-server}, {scenario: loop}, {scenario: multi-server-loop}]
        published: [1392.7, 1372.0, 2397.3, 2265.5]
        decimals: 1
        within: 0.1
        better: lower
        why: The paper gives no tie rules. Under ours the table is beaten, and not met digit for digit.
      - result: Two servers, a loop, and both, above the series (%)
        campaign: juan-2020
        mean: makespan
        each: [{scenario: multi-server}, {scenario: loop}, {scenario: multi-server-loop}]
        percent_above: {scenario: series}
        published: [-1.53, 73.89, 64.60]
        same: order
        why: The order holds. The published gaps are computed from the paper's makespans, all from the same base.
    figures:
      - name: juan-figure-3
        caption: Makespans by scenario, as in Figure 3 of Juan et al.
        campaign: juan-2020
        axis: Makespan
        boxes:
          - {column: best_known, where: {scenario: series}, label: "series, best known"}
          - {column: makespan, by: scenario}

  - name: Laroque et al. 2022
    claims:
      - result: BR-FIFO, BR-NEH and BR-STNEH above FIFO (%)
        campaign: laroque-2022
        mean: rpd
        each: &laroque [{algorithm: br-fifo}, {algorithm: br-neh}, {algorithm: br-stneh}]
        published: [-5.52, -13.81, -15.86]
        within: 3
        same: order
        why: The order holds, but on these generated plants even the lower bound is only 13.7% below FIFO.
      - result: The same with a bottleneck that all families share
        campaign: laroque-shared
        mean: rpd
        each: *laroque
        published: [-5.52, -13.81, -15.86]
        within: 3
        same: order
        why: The size of the gains comes from the generator, and not from the methods.

  - name: Ribas and Companys 2021
    claims:
      - result: ARPD of the combined heuristic, TRA5 and RCP0 (%)
        campaign: ribas-2021
        mean: rpd
        each: [{algorithm: combined}, {rule: tra, allocation: 5}, {algorithm: rcp0}]
        published: [1.37, 2.39, 2.62]
        within: 0.5
        same: order
        why: The same order, each within half a point.
      - result: The combined heuristic and TRA5 at medium set-ups (%)
        campaign: ribas-2021
        mean: rpd
        where: {setups: medium}
        each: [{algorithm: combined}, {rule: tra, allocation: 5}]
        published: [1.54, 1.85]
        same: order
        why: Our RCP0 and HPF3 are weaker there. The paper gives neither HPF's weight nor its adaptation of NEH.
      - result: CPU time of the combined heuristic over that of TRA5
        campaign: ribas-2021
        mean: cpu_seconds
        where: {algorithm: combined}
        divided_by: {algorithm: constructive, rule: tra, allocation: 5}
        published: 0.47
        within: 0.25
        why: The paper's TRA5 takes five times as long as its TRA1. With heads and tails, ours takes no longer.
      - result: What option ii adds to the makespan of auto at low, medium and high set-ups (%)
        campaign: ribas-transfer
        mean: makespan
        where: {algorithm: auto, transfer: after-setup}
        each: [{setups: low}, {setups: medium}, {setups: high}]
        percent_above: {transfer: after-leave}
        why: The paper names the option and does not measure it.

  - name: Yuan, Wang and Li
    claims:
      - result: RPD of the IGA, IGA-O, GVNS and HBRGA (%)
        campaign: yuan-figures6-9
        mean: rpd
        each: &printed [{algorithm: iga-printed}, {algorithm: iga-o}, {algorithm: gvns}, {algorithm: hbrga}]
        published: &rivals [0.40, 3.36, 7.66, 11.43]
        same: least
        why: As printed, the IGA tries the worst partners first. The rivals are our own versions.
      - result: The same with our reading of the IGA
        campaign: yuan-figures6-9
        mean: rpd
        each: &largest [{algorithm: iga}, {algorithm: iga-o}, {algorithm: gvns}, {algorithm: hbrga}]
        published: *rivals
        same: least
        why: With the best partners first, the IGA leads in very short runs. The rivals' order and distance differ.
      - result: As printed, at fifty times the budget
        campaign: yuan-longer
        mean: rpd
        each: *printed
        published: *rivals
        same: least
        why: The IGA stalls, and GVNS does not.
      - result: Our reading, at fifty times the budget
        campaign: yuan-longer
        mean: rpd
        each: *largest
        published: *rivals
        same: least
        why: GVNS overtakes it.
      - result: Optima that the IGA finds on the 180 instances of up to 20 jobs
        campaign: yuan-table4
        count: {rpd: 0}
        where: {algorithm: iga-printed, n: [5, 10, 20]}
        published: 167
        decimals: 0
        within: 9
        better: higher
        why: These are the sizes at which the paper knows all optima. Most misses have three mills or 20 jobs.
      - result: The same with our reading
        campaign: yuan-table4
        count: {rpd: 0}
        where: {algorithm: iga, n: [5, 10, 20]}
        published: 167
        decimals: 0
        within: 9
        better: higher
        why: Runs have 10 ms, where the paper's have 50 s.
      - result: F of initialization, destruction, relocation, exchange, insert, new_solutions and age
        campaign: yuan-table3-printed
        file: tables/anova.csv
        mean: F
        each: &factors [{Source: initialization}, {Source: destruction}, {Source: relocation}, {Source: exchange},
                        {Source: insert}, {Source: new_solutions}, {Source: age}]
        published: &f [132.3, 70.9, 68.2, 44.7, 28.2, 19.0, 15.4]
        decimals: 1
        same: order
        why: Only the largest factor agrees. Short runs do not recover from a random start.
      - result: The same with our reading
        campaign: yuan-table3
        file: tables/anova.csv
        mean: F
        each: *factors
        published: *f
        decimals: 1
        same: order
        why: Only the largest and the smallest factor agree.
      - result: Proven optima, of 600
        campaign: yuan-optima
        count: {optimal: true}
        where: {algorithm: auto}
        published: 195
        decimals: 0
        better: higher
        why: By auto, which matches and balances, where the paper has CPLEX.

  - name: Van Pinxten et al. 2017
    claims:
      - result: BHCS and MD-BHCS above the bound (%)
        campaign: van-pinxten-table1
        mean: rpd
        each: [{algorithm: bhcs-printed}, {algorithm: md-bhcs, k: 20}]
        published: [18.26, 16.54]
        within: 5
        same: order
        why: As printed, BHCS ranks by when the next operation begins, and is far worse than published.
      - result: The same with our reading of BHCS, which is that of the authors' scheduler
        campaign: van-pinxten-table1
        mean: rpd
        each: &bhcs [{algorithm: bhcs}, {algorithm: md-bhcs, k: 20}]
        published: [18.26, 16.54]
        same: order
        why: The order holds. The requests and the bounds differ, so the lower figures beat nothing.
      - result: Our reading, above proven optima (%)
        campaign: van-pinxten-table1
        mean: rpd
        instances_with: {optimal: true}
        each: *bhcs
        published: [1.48, 0.62]
        within: 0.5
        same: order
        why: Each within half a point.
      - result: MD-BHCS above the bound with k = 2, 6, 10 and 20 (%)
        campaign: van-pinxten-table1
        mean: rpd
        where: {algorithm: md-bhcs}
        each: [{k: 2}, {k: 6}, {k: 10}, {k: 20}]
        published: [18.96, 16.87, 16.60, 16.54]
        same: order
        why: Little is gained beyond k = 10.
      - result: MD-BHCS above HCS (%)
        campaign: van-pinxten-figures4-7
        mean: rpd
        where: {algorithm: md-bhcs, k: 20}
        published: -4.6
        within: 1
        why: The rank of HCS is in another paper, so ours has that of BHCS.
      - result: Time per decision of HCS and MD-BHCS over that of BHCS
        campaign: van-pinxten-figures4-7
        mean: mean_decision_us
        each: [{algorithm: hcs}, {algorithm: md-bhcs, k: 20}]
        divided_by: {algorithm: bhcs, k: ""}
        published: [28, 3]
        decimals: 1
        within: 10
        same: order
        why: The same order and magnitude.
      - result: Short requests that the MIP solves, of 30
        campaign: van-pinxten-mip
        count: {mip_proof: 1}
        where: {algorithm: mip, n: [12, 18, 24]}
        decimals: 0
        why: The paper does not give its model.
      - result: auto above the MD-BHCS of the authors' scheduler (%)
        campaign: van-pinxten-scheduler
        mean: rpd
        where: {algorithm: auto}
        published: 0
        better: lower
        why: On 30 generated requests, with one second each.
    figures:
      - name: van-pinxten-figure-5
        caption: The mean time per decision of each request, by k, as in Figure 5 of Van Pinxten et al.
        campaign: van-pinxten-figures4-7
        axis: CPU time per decision (us)
        boxes:
          - {column: mean_decision_us, where: {algorithm: [bhcs, md-bhcs]}, by: configuration}
      - name: van-pinxten-figure-7
        caption: The mean time per decision of each request, by category, as in Figure 7. MD-BHCS has k = 20.
        campaign: van-pinxten-figures4-7
        axis: CPU time per decision (us)
        boxes:
          - {column: mean_decision_us, where: {algorithm: [bhcs, md-bhcs], k: ["", 20]}, by: [category, algorithm]}
