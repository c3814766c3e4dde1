"""What the lessons in ``notebooks/`` import: checks for the exercises, and a few figures.

It changes with the lessons, and is no part of the public API.
"""
