# @package _global_
# anytime against the best-known values; add instance.files.path=DIR, a folder with a records.csv (10 s a file)
defaults:
  - override /instance: files
  - override /algorithm: anytime

instance:
  files:
    known: ${.path}/records.csv
    only_known: true
algorithm:
  anytime:
    time_limit: 10
problem: [fas, cutwidth, ola, pathwidth]
timeout: null
reference_timeout: 0
output: results/records
