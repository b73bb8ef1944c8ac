"""Other people's solvers: a function, a program, igraph and Sage. Only their orderings are believed."""
