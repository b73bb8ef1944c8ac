problem: fas
k: null
'n':
- 8
- 12
- 16
- 20
- 22
- 24
seeds: 5
trials: 1
output: quickstart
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
  uniform:
    max_weight: 100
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
    epsilon: null
    prefix: null
    cut: auto
    cut_epsilon: null
report:
  figures:
    - {plot: ratio, by: [problem, family]}
    - {plot: time, by: [problem, family]}
