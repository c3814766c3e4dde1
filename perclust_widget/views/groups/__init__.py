"""The group map."""
