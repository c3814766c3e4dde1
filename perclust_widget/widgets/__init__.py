"""Traits and wiring; no mathematics."""
