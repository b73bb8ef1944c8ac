# @package _global_
# each of the paper's algorithms against certified at the same factor, and against exact (20 minutes)
defaults:
  - override /instance: [tournament, digraph, regular]
  - override /weights: [unit, log_uniform]
  - override /algorithm: [exact, balanced_cut, boosted, prefix_split, certified]

instance:
  digraph:
    degree: [null, 3]
  regular:
    degree: [3, 12]
algorithm:
  certified:
    epsilon: [0.5, 0.859, 1, 1.718] # the factors of boosted, of undirected ola, of the rest, and of directed ola
problem: [fas, cutwidth, ola, pathwidth]
n: [20, 28, 36, 44, 52]
seeds: 8
timeout: 1
reference_timeout: 0
memory_gb: 2.2
stop_after_timeout: true
output: results/equal_guarantee
report:
  figures:
    - {plot: ratio}
    - {plot: time}
    - {plot: solved}
