"""What a parallel-coordinates picture holds."""
