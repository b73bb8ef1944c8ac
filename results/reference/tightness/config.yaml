problem: own
k: null
'n':
- 10
- 12
- 14
- 16
- 18
- 20
- 22
- 24
seeds: 5
trials: 1
output: tightness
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
  tight_fas: {}
  tight_boosted: {}
  tight_cutwidth: {}
  tight_ola: {}
  tight_directed_ola: {}
  tight_pathwidth: {}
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
    depth: 0
report:
  figures:
    - {plot: ratio, by: [problem, family]}
    - {plot: time, by: [problem, family]}
