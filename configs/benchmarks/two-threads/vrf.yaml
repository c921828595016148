name: vrf
instances:
  - files: ../../../../shared/data/benchmarks/vrf/VFR100_20_1_Gap.txt
  - files: ../../../../shared/data/benchmarks/vrf/VFR200_40_1_Gap.txt
  - files: ../../../../shared/data/benchmarks/vrf/VFR300_60_1_Gap.txt
  - files: ../../../../shared/data/benchmarks/vrf/VFR400_20_1_Gap.txt
  - files: ../../../../shared/data/benchmarks/vrf/VFR500_40_1_Gap.txt
  - files: ../../../../shared/data/benchmarks/vrf/VFR600_60_1_Gap.txt
  - files: ../../../../shared/data/benchmarks/vrf/VFR700_20_1_Gap.txt
  - files: ../../../../shared/data/benchmarks/vrf/VFR800_40_1_Gap.txt
best_known: ../../../../shared/data/best-known/vrf.csv
algorithms: [auto]
budget: {seconds: n * m * 0.00075, threads: 2}
