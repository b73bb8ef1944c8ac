"""The guesser. From a file and the user's flags it makes a `Reading`, by tables of named rules, or it refuses.

`detection` tells the format, with `trial` for plain tables. `layouts` then fills in the rest, and `doubts` looks over
the graph that comes of it.
"""
