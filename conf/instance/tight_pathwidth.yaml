tight_pathwidth: {}
