# @package _global_
# the paper's algorithms on the graphs that are worst for them, under their bounds (1 minute)
defaults:
  - override /instance: [tight_fas, tight_boosted, tight_cutwidth, tight_ola, tight_directed_ola, tight_pathwidth]
  - override /algorithm: [balanced_cut, boosted, prefix_split]

problem: own # the one that each family is tight for
n: [10, 12, 14, 16, 18, 20, 22, 24]
seeds: 5
output: results/tightness
report:
  figures:
    - {plot: ratio, by: [problem, family]}
    - {plot: time, by: [problem, family]}
