"""Categories that each have a mark of their own: a colour or a shape."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from ...data.checks import listing
from ...data.column import Column
from ..distances.lookup import Kernel
from ._categories import MAX_CATEGORIES, Categories, too_many
from ._kernel import KernelTable, kernel_matrix

MarkChoice = list[str] | dict[Any, str] | None


def check_marks(name: str, marks: Any, check: Callable[[str, Any], str]) -> MarkChoice:
    if marks is None:
        return None
    if isinstance(marks, Mapping):
        keys = [key.item() if isinstance(key, np.generic) else key for key in marks]
        return {key: check(name, mark) for key, mark in zip(keys, marks.values(), strict=True)}
    if isinstance(marks, str) or not isinstance(marks, Iterable):
        raise ValueError(f"{name} must be a list, or a dict by category; found {marks!r}.")
    return [check(name, mark) for mark in marks]


class Marked(Categories):
    """``marks`` has one for each category, or is None where the user chose none."""

    #: The option that chooses marks, how many there are without it, and what else might help.
    option: str
    most: int | None
    advice: str
    #: The mark of the missing category, if the chosen ones leave it out.
    missing_mark: str | None = None

    def __init__(
        self, owner: str, column: Column, kernel: KernelTable | None, chosen: MarkChoice
    ) -> None:
        # A kernel defines the distances of any number of categories, even too many to draw.
        most = self.most if kernel is None and chosen is None else MAX_CATEGORIES
        super().__init__(owner, column, most, self.advice)
        self.marks = None if chosen is None else self._assigned(chosen)
        if kernel is not None:
            self.distance = Kernel(kernel_matrix(kernel, self.names, self.marks, self.option))

    def _assigned(self, chosen: list[str] | dict[Any, str]) -> list[str]:
        if isinstance(chosen, list):
            chosen = dict(zip(self.names, chosen, strict=False))
        if self.missing_mark is not None:
            chosen = {None: self.missing_mark, **chosen}
        lacking = [name for name in self.names if name not in chosen]
        if lacking:
            raise ValueError(
                f"{self.option} needs one for each of the {len(self.names)} categories of column "
                f"{self.column.name!r}; found none for {listing(lacking)}."
            )
        return [chosen[name] for name in self.names]

    def _default_marks(self) -> np.ndarray:
        """Each category's place among the default marks; the missing one takes the last."""
        assert self.most is not None
        count = len(self.names)
        if count > self.most:
            raise ValueError(too_many(self._owner, self.column, count, self.most, self.advice))
        return np.array([self.most - 1 if n is None else i for i, n in enumerate(self.names)])
