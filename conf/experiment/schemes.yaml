# @package _global_
# set_aside beside the paper's algorithms and certified at equal guarantee (2 minutes)
defaults:
  - override /instance: [digraph, tournament, planted, gnp]
  - override /weights: [unit, log_uniform]
  - override /algorithm: [held_karp, balanced_cut, boosted, set_aside, certified]

instance:
  digraph:
    p: [0.1, 0.3]
  planted: # dense and nearly acyclic
    p: 0.9
    cycles: 3
  gnp:
    p: 0.3
algorithm:
  set_aside:
    epsilon: [1, 0.5, 0.25, 0.1] # 1 is the guarantee of balanced_cut, and 0.5 that of boosted
  certified:
    epsilon: [1, 0.5, 0.25, 0.1]
problem: [fas, cutwidth, ola, pathwidth]
n: [18, 22, 26]
seeds: 3
timeout: 10
output: results/schemes
report:
  figures:
    - {plot: ratio, x: epsilon, algorithms: [set_aside, certified], query: "n == 26 and not (problem == 'ola' and directed)"}
    - {plot: time, x: epsilon, algorithms: [held_karp, set_aside, certified], query: "n == 26 and not (problem == 'ola' and directed)"}
    - {name: cells, plot: time, measure: work, algorithms: [held_karp, set_aside], query: "not (problem == 'ola' and directed)"}
