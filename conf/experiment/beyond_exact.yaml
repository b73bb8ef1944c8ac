# @package _global_
# 36 to 52 vertices, judged by planted optima and certified bounds (2 minutes)
defaults:
  - override /instance: [planted, tournament, digraph]
  - override /algorithm: [balanced_cut, certified, greedy, local_search, anytime]

algorithm:
  certified:
    epsilon: 0.25
    time_limit: 20
n: [36, 44, 52]
seeds: 8
reference_timeout: 2
output: results/beyond_exact
report:
  figures:
    - {plot: ratio, by: [problem, family]}
    - {plot: time, by: [problem, family]}
    - {plot: anytime, by: [problem, family]}
