# @package _global_
# the paper's Table 1, row for row, beside held_karp and the baselines (15 minutes)
defaults:
  - override /instance: [digraph, gnp]
  - override /algorithm: [held_karp, balanced_cut, boosted, prefix_split, greedy, spectral, kwiksort, local_search]

problem: [fas, cutwidth, ola, pathwidth]
# Past 30 vertices the memory limit skips the big tables, and exact's searches give the optima as far as they reach.
n: [20, 22, 24, 26, 28, 30, 32, 34, 36, 38, 40, 42]
seeds: 8
memory_gb: 2.2
reference_timeout: 20
output: results/table1
report:
  figures:
    - {plot: ratio, by: [problem, family]}
    - {plot: time, by: [problem, family]}
