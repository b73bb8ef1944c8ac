problem:
- fas
- cutwidth
- ola
- pathwidth
k: null
'n':
- 20
- 28
- 36
- 44
- 52
seeds: 8
trials: 1
output: equal_guarantee
timeout: 1
reference_timeout: 0
memory_gb: 2.2
workers: 1
threads: 1
repeats: 1
stop_after_timeout: true
retry: false
rerun: null
dry_run: false
shards: 1
shard: 0
instance:
  tournament: {}
  digraph:
    p: 0.3
    degree:
    - null
    - 3
  regular:
    degree:
    - 3
    - 12
weights:
  unit: {}
  log_uniform:
    max_weight: 1000000
algorithm:
  exact:
    time_limit: null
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
    depth: 0
  certified:
    epsilon:
    - 0.5
    - 0.859
    - 1
    - 1.718
    time_limit: null
report:
  figures:
    - {plot: ratio}
    - {plot: time}
    - {plot: solved}
