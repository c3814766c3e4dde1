"""The widgets, one folder a view. Each goes from rows to a fit to a scene."""
