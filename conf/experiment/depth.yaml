# @package _global_
# what the depth behind Theorem 2's base costs (1 minute)
defaults:
  - override /instance: digraph
  - override /algorithm: [commitment_search, prefix_split]

instance:
  digraph:
    p: 0.2
algorithm:
  commitment_search:
    depth: [0, 1, 2, 3000]
  prefix_split:
    depth: [0, 3000]
problem: pathwidth
n: [16, 20, 24, 28, 32]
seeds: 10
output: results/depth
report:
  figures:
    - {plot: ratio}
    - {plot: time}
