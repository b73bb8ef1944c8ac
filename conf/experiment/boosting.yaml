# @package _global_
# boosting levels 1 to 4, crossed with prefixes of 1 to 3 vertices (1 minute)
defaults:
  - override /instance: [tournament, digraph]
  - override /algorithm: [held_karp, balanced_cut, boosted]

algorithm:
  boosted:
    level: [2, 3, 4]
    prefix: [1, 2, 3]
n: [8, 10, 12]
seeds: 10
output: results/boosting
report:
  figures:
    - {plot: ratio, by: [problem, family]}
    - {plot: time, by: [problem, family]}
