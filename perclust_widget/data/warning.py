"""Warnings that point at the user's own line."""

import inspect
import warnings

_OURS = (__name__.partition(".")[0], "contextlib", "traitlets")


def warn_user(message: str) -> None:
    """However deep in the package it is raised."""
    level = 1
    frame = inspect.currentframe()
    while frame and frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in _OURS:
        level += 1
        frame = frame.f_back
    warnings.warn(message, stacklevel=level)
