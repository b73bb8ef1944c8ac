"""The algorithms of Bentert, Fomin, Inamdar and Saurabh, and Held-Karp, which they are measured against."""
