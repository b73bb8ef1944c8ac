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
- 32
- 34
- 36
- 38
- 40
- 42
seeds: 8
trials: 1
output: table1
timeout: 60
reference_timeout: 20
memory_gb: 2.2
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
    depth: 0
  greedy: {}
  spectral: {}
  kwiksort:
    seed: null
  local_search:
    restarts: 20
    seed: null
    time_limit: null
report:
  figures:
    - {plot: ratio, by: [problem, family]}
    - {plot: time, by: [problem, family]}
