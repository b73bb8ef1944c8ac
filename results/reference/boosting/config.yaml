problem: fas
k: null
'n':
- 8
- 10
- 12
seeds: 10
trials: 1
output: boosting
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
  tournament: {}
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
  boosted:
    level:
    - 2
    - 3
    - 4
    epsilon: null
    prefix:
    - 1
    - 2
    - 3
    cut: auto
    cut_epsilon: null
report:
  figures:
    - {plot: ratio, by: [problem, family]}
    - {plot: time, by: [problem, family]}
