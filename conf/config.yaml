# A list is a grid axis: here, in a group's parameters, and in the choice of groups, as in algorithm=[greedy,exact].
defaults:
  - _self_
  - instance: tournament
  - weights: unit
  - algorithm: [held_karp, balanced_cut, boosted]
  - experiment: null
  - override hydra/job_logging: disabled

problem: fas
k: null # the size of the left side for min_cut; null is half
n: [12, 16, 20]
seeds: 5 # a count from 0, or a list
part: null # train or test: a fixed half of the instances
trials: 1 # seeds for each randomised setting on each instance
output: results/sweep

timeout: 60 # seconds a run; null is no limit
reference_timeout: null # seconds to prove an optimum; null is the same as timeout, and 0 proves none
memory_gb: null # GiB a run; null is most of what is free
workers: 1
threads: 1
repeats: 1 # times to repeat each run; seconds is their median
stop_after_timeout: false # skip the larger n for a setting that has timed out
retry: false # repeat the stored runs that failed
rerun: null # an algorithm, or a list, whose stored runs to repeat
dry_run: false
shards: 1 # split the grid into this many parts
shard: 0 # and run this one

report: # what the tables and figures show; `vobench report` has a flag for each but the last
  algorithms: null # which, and in what order
  names: {} # as in +report.names.mine=Ours
  columns: null # the measures, as in [best,seconds]
  query: null # a filter on the rows, as in 'n <= 30'
  figures: null # a list of {name, plot, ...}; null draws a standard few

hydra:
  # A sweep keeps its own config in `output`, so Hydra leaves nothing but a launcher's files.
  output_subdir: null
  run:
    dir: .
  sweep:
    dir: ${output}/hydra
    subdir: .
  job:
    name: vobench
    chdir: false
  help:
    app_name: vobench run
    template: |
      usage: vobench run [-m] [--cfg job] [--config-dir DIR] KEY=VALUE ...

      Sweep algorithms over graphs. A list is a grid axis. For example:
        vobench run experiment=quickstart
        vobench run instance=digraph 'n=[12,16]' 'algorithm=[held_karp,boosted]' 'algorithm.boosted.level=[2,3]'

      Groups (`vobench list` describes them):
      $APP_CONFIG_GROUPS
      Config:
      $CONFIG
      Hydra's own flags: vobench run --hydra-help
