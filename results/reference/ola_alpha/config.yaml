problem: ola
k: null
'n':
- 16
- 20
- 22
- 24
- 26
- 28
seeds: 10
trials: 1
output: ola_alpha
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
    alpha:
    - 0.1
    - 0.25
    - 0.418
    - 0.6
    - 0.9
    epsilon: null
report:
  figures:
    - {plot: ratio, by: [problem, family]}
    - {plot: time, by: [problem, family]}
    - {name: ratio_by_alpha, plot: ratio, x: alpha, query: n == 24, by: [problem, family]}
