problem:
- fas
- cutwidth
- pathwidth
k: null
'n':
- 20
- 24
- 28
- 32
- 36
- 40
seeds: 5
part: null
trials: 1
output: nested
timeout: 20
reference_timeout: null
memory_gb: 1
workers: 1
threads: 1
repeats: 1
stop_after_timeout: false
retry: false
rerun: null
dry_run: false
shards: 1
shard: 0
report:
  algorithms: null
  names: {}
  columns: null
  query: null
  figures:
  - plot: ratio
  - plot: time
instance:
  digraph:
    p: 0.3
    degree: null
weights:
  unit: {}
algorithm:
  held_karp: {}
  balanced_cut:
    cut: auto
    cut_epsilon: null
    alpha: 0.418
    epsilon: null
    cut_factor: null
  prefix_split:
    alpha: 0.204
    depth: 0
  nested_cuts:
    level:
    - 1
    - 2
    - 3
    - 4
    leaves: halving
