"""The last result of each step of a view's pipeline."""

from collections.abc import Callable
from typing import Any, TypeVar

Result = TypeVar("Result")


class Cache:
    """A step runs again only when its key, which holds all that it depends on, has changed."""

    def __init__(self) -> None:
        self._steps: dict[str, tuple[object, Any]] = {}

    def get(self, step: str, key: object, build: Callable[[], Result]) -> Result:
        if not self.holds(step, key):
            self._steps[step] = key, build()
        return self._steps[step][1]

    def holds(self, step: str, key: object) -> bool:
        return step in self._steps and self._steps[step][0] == key

    def copy(self) -> "Cache":
        """For trying other options without losing the present results."""
        other = Cache()
        for step, (key, result) in self._steps.items():
            other._steps[step] = key, result.copy() if isinstance(result, Cache) else result
        return other
