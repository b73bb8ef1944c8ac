"""The built-in algorithms. `catalogue.py` lists them, and its `Implementation` says what a module must offer."""
