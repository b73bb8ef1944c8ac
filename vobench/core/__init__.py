"""What every other package shares: problems, graphs, the judge, parameters and errors."""
