"""What the channels that show a category share."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...data.checks import listing, suggestion
from ...data.column import Column
from ..distances.hamming import Hamming
from ..distances.lookup import Kernel
from ..encoding import Encoding, Legend

MAX_CATEGORIES = 1_000


class Categories(Encoding):
    """The values that occur, in the column's order, then None if any is missing.

    Numbers and dates are taken as names too. Two different names are 1 apart (Hamming).
    """

    def __init__(
        self, owner: str, column: Column, most: int | None = MAX_CATEGORIES, advice: str = ""
    ) -> None:
        self._owner = owner
        missing = np.isnan(column.values)
        used = np.unique(column.values[~missing])
        count = len(used) + bool(missing.any())
        if most is not None and count > most:
            raise ValueError(too_many(owner, column, count, most, advice))
        present = tuple(_names(column, used))
        self.column = Column(column.name, "category", np.empty(0), present)
        self.names: tuple[Any, ...] = (*present, None) if missing.any() else present
        self.labels = (*column.texts(used), "missing")[:count]
        is_few = count <= MAX_CATEGORIES
        self.distance = Kernel(1 - np.eye(count), is_metric=True) if is_few else Hamming()

    def place(self, columns: Sequence[Column]) -> np.ndarray:
        column = columns[0]
        used, places = np.unique(column.values, return_inverse=True)
        known = used[~np.isnan(used)]
        codes = {name: code for code, name in enumerate(self.names)}
        names = [*_names(column, known), None][: len(used)]
        for name in names:
            if name not in codes:
                found = "a missing value" if name is None else f"the category {name!r}"
                raise ValueError(
                    f"{self._owner}: column {column.name!r} holds {found}, which the fitted table "
                    f"did not. It had {listing(self.names)}.{suggestion(name, self.names)}"
                )
        return np.array([codes[name] for name in names], dtype=float)[places][None]

    def read(self, places: np.ndarray) -> list[Column]:
        codes = np.rint(places[0])
        codes[codes == len(self.column.categories)] = np.nan
        return [replace(self.column, values=codes)]

    def legend(self) -> Legend:
        return Legend(self.channel_values(np.arange(len(self.names))[None]), self.labels)


def too_many(owner: str, column: Column, count: int, most: int, advice: str) -> str:
    return (
        f"{owner}: column {column.name!r} has {count:,} categories, but at most {most:,} can be "
        f"shown. Group the rare ones into one{advice}."
    )


def _names(column: Column, values: np.ndarray) -> list[Any]:
    if column.categories:
        return [column.categories[int(code)] for code in values]
    if column.kind == "date":
        return list(column.from_numbers(values))
    return [int(value) if value.is_integer() else value for value in values.tolist()]
