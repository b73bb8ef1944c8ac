# @package _global_
# the paper's Table 1, row for row, beside held_karp and the baselines (4 minutes)
defaults:
  - override /instance: [digraph, gnp]
  - override /algorithm: [held_karp, balanced_cut, boosted, prefix_split, greedy, spectral, kwiksort, local_search]

problem: [fas, cutwidth, ola, pathwidth]
n: [16, 20, 22, 24, 26, 28]
seeds: 10
output: results/table1
