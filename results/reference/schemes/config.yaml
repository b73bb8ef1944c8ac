problem:
- fas
- cutwidth
- ola
- pathwidth
k: null
'n':
- 18
- 22
- 26
seeds: 3
trials: 1
output: schemes
timeout: 10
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
    p:
    - 0.1
    - 0.3
    degree: null
  tournament: {}
  planted:
    p: 0.9
    cycles: 3
  gnp:
    p: 0.3
    degree: null
weights:
  unit: {}
  log_uniform:
    max_weight: 1000000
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
  set_aside:
    epsilon:
    - 1
    - 0.5
    - 0.25
    - 0.1
    depth: 0
  certified:
    epsilon:
    - 1
    - 0.5
    - 0.25
    - 0.1
    time_limit: null
report:
  figures:
    - {plot: ratio, x: epsilon, algorithms: [set_aside, certified], query: "n == 26 and not (problem == 'ola' and directed)"}
    - {plot: time, x: epsilon, algorithms: [held_karp, set_aside, certified], query: "n == 26 and not (problem == 'ola' and directed)"}
    - {name: cells, plot: time, measure: work, algorithms: [held_karp, set_aside], query: "not (problem == 'ola' and directed)"}
