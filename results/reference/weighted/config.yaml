problem: fas
k: null
'n':
- 10
- 12
- 14
- 16
- 18
seeds: 10
trials: 1
output: weighted
timeout: 60
reference_timeout: null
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
  digraph:
    p: 0.3
    degree: null
weights:
  log_uniform:
    max_weight:
    - 10
    - 1000000
    - 1000000000000000000000000000000
algorithm:
  held_karp: {}
  balanced_cut:
    cut:
    - auto
    - rounded
    cut_epsilon: null
    alpha: 0.418
    epsilon: null
  boosted:
    level: 2
    epsilon: null
    prefix: null
    cut:
    - auto
    - rounded
    cut_epsilon: null
report:
  figures:
    - {plot: ratio, by: [problem, family]}
    - {plot: time, by: [problem, family]}
