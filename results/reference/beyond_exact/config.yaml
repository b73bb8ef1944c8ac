problem: fas
k: null
'n':
- 36
- 44
- 52
seeds: 8
trials: 1
output: beyond_exact
timeout: 60
reference_timeout: 2
memory_gb: null
workers: 1
threads: 1
repeats: 1
stop_after_timeout: false
retry: false
rerun: null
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
    time_limit: null
  anytime:
    time_limit: null
    seed: null
report:
  figures:
    - {plot: ratio, by: [problem, family]}
    - {plot: time, by: [problem, family]}
    - {plot: anytime, by: [problem, family]}
