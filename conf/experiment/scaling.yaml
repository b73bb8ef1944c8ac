# @package _global_
# the size at which each approximation overtakes held_karp and exact (6 minutes)
defaults:
  - override /instance: digraph
  - override /algorithm: [exact, held_karp, balanced_cut, boosted, prefix_split]

algorithm:
  boosted:
    level: [2, 3]
problem: [fas, cutwidth, ola, pathwidth]
n: [6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30]
seeds: 10
output: results/scaling
report:
  figures:
    - {plot: ratio, by: [problem, family]}
    - {plot: time, by: [problem, family]}
