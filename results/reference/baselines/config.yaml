problem:
- fas
- cutwidth
- ola
- pathwidth
k: null
'n': 24
seeds: 10
output: results/baselines
timeout: 60
reference_timeout: null
memory_gb: null
workers: 1
threads: 1
repeats: 1
stop_after_timeout: false
retry: false
dry_run: false
shards: 1
shard: 0
instance:
  tournament: {}
  noisy_tournament:
    noise: 0.2
  digraph:
    p: 0.3
    degree: null
  planted:
    p: 0.3
    cycles: null
  regular:
    degree: 4
  grid:
    rows: null
weights:
  unit: {}
algorithm:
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
  certified:
    epsilon: 0.1
    time_limit: null
  random:
    seed: null
  greedy: {}
  kwiksort:
    seed: null
  spectral: {}
  local_search:
    restarts: 20
    seed: null
