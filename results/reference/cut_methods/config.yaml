problem: min_cut
k: null
'n':
- 12
- 15
- 18
- 21
- 24
- 27
- 30
- 33
seeds: 8
trials: 1
output: cut_methods
timeout: 4
reference_timeout: null
memory_gb: null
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
  digraph:
    p: 0.3
    degree: null
weights:
  unit: {}
algorithm:
  branch: {}
  tropical: {}
  matmul: {}
  strassen: {}
  rounded:
    epsilon: 0.1
report:
  figures:
    - {plot: ratio, by: [problem, family]}
    - {plot: time, by: [problem, family]}
