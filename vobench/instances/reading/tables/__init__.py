"""Plain tables, which do not say what they are. All the guessing at their layout is here."""
