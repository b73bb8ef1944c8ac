# @package _global_
# the minimum bisection by each method (2 minutes)
defaults:
  - override /instance: digraph
  - override /algorithm: [branch, tropical, matmul, strassen, rounded]

problem: min_cut
n: [12, 15, 18, 21, 24, 27, 30, 33]
seeds: 8
timeout: 4
stop_after_timeout: true
output: results/cut_methods
report:
  figures:
    - {plot: ratio, by: [problem, family]}
    - {plot: time, by: [problem, family]}
