# @package _global_
# 36 to 56 vertices, judged by planted optima and certified bounds (4 minutes)
defaults:
  - override /instance: [planted, tournament, digraph]
  - override /algorithm: [balanced_cut, certified, greedy, local_search]

algorithm:
  certified:
    epsilon: 0.25
    time_limit: 20
n: [36, 40, 44, 48, 52, 56]
seeds: 5
reference_timeout: 5
output: results/beyond_exact
