# @package _global_
# the paper's Table 1, row for row, beside held_karp and the baselines (4 minutes)
defaults:
  - override /instance: [digraph, gnp]
  - override /algorithm: [held_karp, balanced_cut, boosted, prefix_split, greedy, spectral, kwiksort, local_search]

problem: [fas, cutwidth, ola, pathwidth]
# Up to 30 vertices held_karp gives the optima, and so the ratios. The larger sizes, where the memory limit skips the
# big tables, are there to fit the growth of the faster algorithms.
n: [20, 22, 24, 26, 28, 30, 34, 38, 42]
seeds: 6
memory_gb: 2.2
reference_timeout: 0
output: results/table1
