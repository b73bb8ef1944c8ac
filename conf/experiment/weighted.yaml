# @package _global_
# weights up to 10, 10^6 and 10^30, over the exact and the rounded cut (1 minute)
defaults:
  - override /instance: digraph
  - override /weights: log_uniform
  - override /algorithm: [held_karp, balanced_cut, boosted]

weights:
  log_uniform:
    max_weight: [10, 1000000, 1000000000000000000000000000000]
algorithm:
  balanced_cut:
    cut: [auto, rounded]
  boosted:
    cut: [auto, rounded]
n: [10, 12, 14, 16, 18]
seeds: 10
output: results/weighted
report:
  figures:
    - {plot: ratio, by: [problem, family]}
    - {plot: time, by: [problem, family]}
