"""Where graphs come from: generators, weight models and files."""
