problem: fas
k: null
'n':
- 36
- 40
- 44
- 48
- 52
- 56
seeds: 5
output: results/beyond_exact
timeout: 60
reference_timeout: 5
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
  planted:
    p: 0.3
    cycles: null
  tournament: {}
  digraph:
    p: 0.3
    degree: null
weights:
  unit: {}
algorithm:
  balanced_cut:
    cut: auto
    cut_epsilon: null
    alpha: 0.418
    epsilon: null
  certified:
    epsilon: 0.25
    time_limit: 20
  greedy: {}
  local_search:
    restarts: 20
    seed: null
