"""Soft and hard clustering: the estimators, their start, the loops, annealing and queries."""
