# @package _global_
# linear arrangement, directed and undirected, as alpha trades the factor against time (1 minute)
defaults:
  - override /instance: [digraph, gnp]
  - override /algorithm: [held_karp, balanced_cut]

algorithm:
  balanced_cut:
    alpha: [0.1, 0.25, 0.418, 0.6, 0.9]
problem: ola
n: [16, 20, 22, 24, 26, 28]
seeds: 10
output: results/ola_alpha
report:
  figures:
    - {plot: ratio, by: [problem, family]}
    - {plot: time, by: [problem, family]}
    - {name: ratio_by_alpha, plot: ratio, x: alpha, query: n == 24, by: [problem, family]}
