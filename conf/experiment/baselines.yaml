# @package _global_
# the paper's algorithms against heuristics, on several families, with unit and with wide weights (3 minutes)
defaults:
  - override /instance: [tournament, noisy_tournament, digraph, planted, regular, grid]
  - override /weights: [unit, log_uniform]
  - override /algorithm:
      [balanced_cut, boosted, prefix_split, random, greedy, kwiksort, spectral, local_search, anytime]

instance:
  digraph:
    degree: [null, 3]
algorithm:
  local_search:
    restarts: [0, 20]
problem: [fas, cutwidth, ola, pathwidth]
n: 20
seeds: 40
output: results/baselines
report:
  figures:
    - {name: ratio, plot: distribution}
    - {name: time, plot: profile}
