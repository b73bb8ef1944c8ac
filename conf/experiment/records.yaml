# @package _global_
# anytime against the best-known values of five benchmark sets (45 minutes), or on instance.files.path=DIR with a records.csv
defaults:
  - override /instance: [benchmark, files]
  - override /algorithm: anytime

instance:
  benchmark:
    set: [petit, iscas, xlolib, rand_a1, harwell_boeing]
  files:
    path: null
    known: ${.path}/records.csv
    only_known: true
algorithm:
  anytime:
    time_limit: 10
problem: [fas, cutwidth, ola, pathwidth]
timeout: null
reference_timeout: 0
output: results/records
report:
  figures:
    - {name: ratio, plot: distribution, measure: deviation}
    - {plot: anytime}
