"""The scatterplot."""
