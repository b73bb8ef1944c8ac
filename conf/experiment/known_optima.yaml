# @package _global_
# exact against published optima; add instance.files.path=DIR, a folder with a known.csv (5 s a file at most)
defaults:
  - override /instance: files
  - override /algorithm: exact

instance:
  files:
    known: ${.path}/known.csv
    only_known: true
algorithm:
  exact:
    time_limit: 5
problem: [fas, cutwidth, ola, pathwidth]
reference_timeout: 0
output: results/known_optima
report:
  figures:
    - {plot: solved, measure: proved}
