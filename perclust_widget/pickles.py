"""Opens what a release pickled, although its classes have since moved or been renamed.

A pickle names each class by its module, and each attribute by its name. When one of those changes,
add the old name here, or give the class a ``__setstate__`` from ``renaming``.
"""

import importlib
import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

#: Each former module, and the one that now has its contents.
_MOVED = {
    "models.alternation": "models.clustering.alternation",
    "models.annealing": "models.clustering.curve",
    "models.hard": "models.clustering.hard",
    "models.histogram": "models.clustering.histogram",
    "models.kmedians": "models.clustering.kmedians",
    "models.pairwise": "models.clustering.pairwise",
    "models.sample": "models.clustering.representative",
    "models.soft": "models.clustering.soft",
    "perception.gauges": "perception.distances",
    "perception.gauges.circular": "perception.distances.circular",
    "perception.gauges.combined": "perception.distances.combined",
    "perception.gauges.lookup": "perception.distances.lookup",
    "perception.gauges.searched": "perception.distances.searched",
    "perception.gauges.straight": "perception.distances.straight",
}
_PREFIX = f"{__package__}."


class _FormerModules:
    """An importer whose modules pass every name on to their successors."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if not name.startswith(_PREFIX) or name.removeprefix(_PREFIX) not in _MOVED:
            return None
        return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        successor = importlib.import_module(_PREFIX + _MOVED[module.__name__.removeprefix(_PREFIX)])
        vars(module)["__getattr__"] = lambda name: getattr(successor, name)


def find_former_modules() -> None:
    """Let ``pickle.load`` import the former modules. It is asked only once all others fail."""
    sys.meta_path.append(_FormerModules())


def renaming(**new_names: str) -> Callable[[Any, dict[str, Any]], None]:
    """A ``__setstate__`` that gives former attributes, the keywords, their new names."""

    def set_state(self: Any, state: dict[str, Any]) -> None:
        vars(self).update({new_names.get(name, name): value for name, value in state.items()})

    return set_state
