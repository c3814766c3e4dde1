"""The last results of each step of a view's pipeline."""

from collections.abc import Callable
from typing import Any, TypeVar

Result = TypeVar("Result")


class Cache:
    """A step runs again only when its key, which holds all that it depends on, has changed.

    Each step keeps the ``depth`` results that were used last.
    """

    def __init__(self, depth: int = 1) -> None:
        self._depth = depth
        self._steps: dict[str, list[tuple[object, Any]]] = {}

    def get(self, step: str, key: object, build: Callable[[], Result]) -> Result:
        kept = self._steps.get(step, [])
        found = next((entry for entry in kept if entry[0] == key), None) or (key, build())
        others = [entry for entry in kept if entry is not found]
        self._steps[step] = [found, *others][: self._depth]
        return found[1]

    def holds(self, step: str, key: object) -> bool:
        return any(known == key for known, _ in self._steps.get(step, ()))

    def copy(self) -> "Cache":
        """For trying other options without losing the present results."""
        other = Cache(self._depth)
        for step, kept in self._steps.items():
            other._steps[step] = [
                (key, result.copy() if isinstance(result, Cache) else result)
                for key, result in kept
            ]
        return other
