tight_cutwidth: {}
