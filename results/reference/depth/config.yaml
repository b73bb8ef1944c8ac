problem: pathwidth
k: null
'n':
- 16
- 20
- 24
- 28
- 32
seeds: 10
trials: 1
output: depth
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
    p: 0.2
    degree: null
weights:
  unit: {}
algorithm:
  commitment_search:
    depth:
    - 0
    - 1
    - 2
    - 3000
  prefix_split:
    alpha: 0.204
    depth:
    - 0
    - 3000
report:
  figures:
    - {plot: ratio}
    - {plot: time}
