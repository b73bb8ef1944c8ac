problem:
- fas
- cutwidth
- ola
- pathwidth
k: null
'n':
- 20
- 22
- 24
- 26
- 28
- 30
- 34
- 38
- 42
seeds: 5
output: results/table1
timeout: 60
reference_timeout: 1
memory_gb: 2.2
workers: 1
threads: 1
repeats: 3
stop_after_timeout: false
retry: false
dry_run: false
shards: 1
shard: 0
instance:
  digraph:
    p: 0.3
    degree: null
  gnp:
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
  boosted:
    level: 2
    epsilon: null
    prefix: null
    cut: auto
    cut_epsilon: null
  prefix_split:
    alpha: 0.204
  greedy: {}
  spectral: {}
  kwiksort:
    seed: null
  local_search:
    restarts: 20
    seed: null
