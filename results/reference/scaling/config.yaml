problem:
- fas
- cutwidth
- ola
- pathwidth
k: null
'n':
- 6
- 8
- 10
- 12
- 14
- 16
- 18
- 20
- 22
- 24
- 26
- 28
- 30
seeds: 10
trials: 1
output: scaling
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
  unit: {}
algorithm:
  exact:
    time_limit: null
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
  prefix_split:
    alpha: 0.204
    depth: 0
report:
  figures:
    - {plot: ratio, by: [problem, family]}
    - {plot: time, by: [problem, family]}
