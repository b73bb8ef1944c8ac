"""Each plot takes the rows of one problem and family, draws on `ax` or on a new column-wide figure, and returns it."""
