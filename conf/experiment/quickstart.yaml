# @package _global_
# the feedback arc set algorithms on tournaments and digraphs, weighted and not (1 minute)
defaults:
  - override /instance: [tournament, digraph]
  - override /weights: [unit, uniform]
  - override /algorithm: [held_karp, balanced_cut, boosted]

algorithm:
  boosted:
    level: [2, 3]
n: [8, 12, 16, 20, 22, 24]
seeds: 5
output: results/quickstart
report:
  figures:
    - {plot: ratio, by: [problem, family]}
    - {plot: time, by: [problem, family]}
