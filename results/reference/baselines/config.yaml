problem:
- fas
- cutwidth
- ola
- pathwidth
k: null
'n': 20
seeds: 40
trials: 1
output: baselines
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
  noisy_tournament:
    noise: 0.2
  digraph:
    p: 0.3
    degree:
    - null
    - 3
  planted:
    p: 0.3
    cycles: null
  regular:
    degree: 4
  grid:
    rows: null
weights:
  unit: {}
  log_uniform:
    max_weight: 1000000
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
    depth: 0
  random:
    seed: null
  greedy: {}
  kwiksort:
    seed: null
  spectral: {}
  local_search:
    restarts:
    - 0
    - 20
    seed: null
    time_limit: null
  anytime:
    time_limit: null
    seed: null
report:
  figures:
    - {name: ratio, plot: distribution}
    - {name: time, plot: profile}
