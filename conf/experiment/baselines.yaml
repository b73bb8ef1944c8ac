# @package _global_
# the paper's algorithms against polynomial heuristics, on several families (1 minute)
defaults:
  - override /instance: [tournament, noisy_tournament, digraph, planted, regular, grid]
  - override /algorithm:
      [balanced_cut, boosted, prefix_split, certified, random, greedy, kwiksort, spectral, local_search]

problem: [fas, cutwidth, ola, pathwidth]
n: 24
seeds: 10
output: results/baselines
