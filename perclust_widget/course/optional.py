"""Packages that a lesson can do without."""

import importlib
from types import ModuleType


def optional_import(name: str, otherwise: str) -> ModuleType | None:
    """The module; or None, after printing what the lesson does without it."""
    try:
        return importlib.import_module(name)
    except ImportError:
        print(otherwise)
        return None
