"""Scales, channels, distances and cells: the space that the viewer sees."""
