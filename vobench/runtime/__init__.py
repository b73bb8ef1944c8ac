"""What a running solver needs: the clock, budgets, memory checks, progress reports and digests."""
