# @package _global_
# nested_cuts by level and n, beside balanced_cut and held_karp: ratio, time and memory (2 minutes)
defaults:
  - override /instance: digraph
  - override /algorithm: [held_karp, balanced_cut, prefix_split, nested_cuts]

algorithm:
  nested_cuts:
    level: [1, 2, 3, 4]
problem: [fas, cutwidth, pathwidth]
n: [20, 24, 28, 32, 36, 40]
seeds: 5
memory_gb: 1
timeout: 20
output: results/nested
report:
  figures:
    - {plot: ratio}
    - {plot: time}
