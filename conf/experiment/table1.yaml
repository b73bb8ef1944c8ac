# @package _global_
# the paper's Table 1, row for row, beside held_karp and the baselines (3 minutes)
defaults:
  - override /instance: [digraph, gnp]
  - override /algorithm: [held_karp, balanced_cut, boosted, prefix_split, greedy, spectral, kwiksort, local_search]

problem: [fas, cutwidth, ola, pathwidth]
# Past 30 vertices the memory limit skips the big tables. Those sizes are there to fit the faster algorithms' growth.
n: [20, 22, 24, 26, 28, 30, 34, 38, 42]
seeds: 5
memory_gb: 2.2
reference_timeout: 1
output: results/table1
