"""One algorithm a module, each with a function `order(graph, problem, threads, **settings) -> Solution`."""
