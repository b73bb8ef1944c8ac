"""What a sweep hands to others: its graphs and orderings, an archive, and the means to verify and rerun it."""
