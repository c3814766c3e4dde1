"""The base of every channel, and a user's own."""

import copy
import inspect
from collections.abc import Callable, Hashable, Sequence
from typing import Any, Literal, Self

import numpy as np

from ...data.checks import check_choice, check_number, counted, suggests_keywords
from ...data.column import Column
from ...data.table import Table
from ...internal import internal
from ..encoding import Encoding
from ._categories import Categories
from ._numbers import Numbers, scale_for
from ._own import own_distance


class Channel:
    """A channel of your own: give it a distance, or subclass it and write ``distance``.

    Parameters
    ----------
    *columns : column name
        The names of the columns that the channel shows.
    weight : float, default 1
        Its weight in a ``Distortion``. At 0 it is drawn, but does not affect the clusters.
    distance : callable, optional
        Takes two NumPy arrays of one shape, and returns the distances between them, on about 0..1.
        With several columns, those are the last axis. Categories arrive as their names.
    center : callable, optional
        Takes one cluster's ``(values, weights)``, and returns its centre. Without it, the centre is
        found numerically.
    normalize : {"minmax", None}, default "minmax"
        Whether the functions see numbers scaled onto 0..1, or in the data's own units.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> class Loudness(pc.channels.Channel):
    ...     def distance(self, a, b):
    ...         return abs(a**0.5 - b**0.5)
    >>> pc.Distortion([Loudness("power")]).pairwise({"power": [0, 25, 100]})[0].tolist()
    [0.0, 0.5, 1.0]
    """

    distance: Any = None
    center: Any = None
    normalize: str | None = "minmax"

    @suggests_keywords
    def __init__(
        self,
        *columns: Hashable,
        weight: float = 1,
        distance: Callable[[np.ndarray, np.ndarray], Any] | None = None,
        center: Callable[[np.ndarray, np.ndarray], Any] | None = None,
        normalize: Literal["minmax"] | None = "minmax",
    ) -> None:
        self._show(columns, weight)
        for name, function in (("distance", distance), ("center", center)):
            if function is not None and not callable(function):
                raise ValueError(f"{name} must be a function; found {function!r}.")
            if function is not None:
                setattr(self, name, function)
        if self.distance is None:
            raise ValueError(
                "A channel needs a distance, such as distance=lambda a, b: abs(a - b); found none."
            )
        if check_choice("normalize", normalize, ("minmax", None)) is None:
            self.normalize = None

    def _show(self, columns: Sequence[Any], weight: float) -> None:
        if not columns or not all(isinstance(name, Hashable) for name in columns):
            found = ", ".join(f"a {type(name).__name__}" for name in columns) or "none"
            raise ValueError(f"{self._kind} takes the names of columns, one by one; found {found}.")
        self.columns = tuple(n.item() if isinstance(n, np.generic) else n for n in columns)
        self.weight = check_number("weight", weight)

    @property
    def _kind(self) -> str:
        return type(self).__name__

    @property
    @internal
    def holds_own_code(self) -> bool:
        """Whether it holds a user's code, which no repr can carry."""
        return self.distance is not None or not type(self).__module__.startswith(__package__)

    def with_weight(self, weight: float) -> Self:
        """A copy with another weight.

        Parameters
        ----------
        weight : float
            Its weight in a ``Distortion``.
        """
        changed = copy.copy(self)
        changed.weight = check_number("weight", weight)
        return changed

    @internal
    def is_nominal(self, columns: Sequence[Column]) -> bool:
        """Whether the values are names, so that a missing one is one more name."""
        return len(columns) == 1 and columns[0].kind in ("category", "text")

    @internal
    def find_flaws(self, columns: Sequence[Column]) -> list[tuple[str, Column, np.ndarray]]:
        """Each reason why a row may have no mark, its column, and a mask of the sound rows."""
        if self.is_nominal(columns):
            return []
        for column in columns:
            column.require(self._kind, "number", "date", "category")
        return [("missing or infinite", column, np.isfinite(column.values)) for column in columns]

    @internal
    def checked_columns(self, table: Table, allow_gaps: bool = False) -> list[Column]:
        columns = [table.column(name, self._kind) for name in self.columns]
        for reason, column, sound in self.find_flaws(columns):
            if allow_gaps:
                sound = sound | np.isnan(column.values)
            if not sound.all():
                raise ValueError(
                    f"{self._kind}: column {column.name!r} is {reason.replace('missing', 'NaN')} "
                    f"in {counted(int((~sound).sum()), 'row')}, first at position "
                    f"{sound.argmin()}. Drop or fill those rows."
                )
        return columns

    @internal
    def make_encoding(self, columns: Sequence[Column]) -> Encoding:
        """The channel with its scale taken from these columns."""
        encoding = self._scaled(columns)
        if self.distance is not None:
            encoding.distance = own_distance(self, encoding)
        return encoding

    def _scaled(self, columns: Sequence[Column]) -> Encoding:
        if self.is_nominal(columns):
            return Categories(self._kind, columns[0])
        return Numbers(columns, [scale_for(column) for column in columns])

    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return False
        try:
            return vars(self) == vars(other)
        except ValueError:  # a subclass keeps an array
            return self is other

    def __hash__(self) -> int:
        return hash((type(self), self.columns, self.weight))

    def __repr__(self) -> str:
        arguments = [repr(name) for name in self.columns]
        for name, parameter in inspect.signature(type(self).__init__).parameters.items():
            value = vars(self).get(name, parameter.default)
            if parameter.kind is parameter.KEYWORD_ONLY and not _same(value, parameter.default):
                arguments.append(f"{name}={value!r}")
        prefix = "pc.channels." if type(self).__module__.startswith(__package__) else ""
        return f"{prefix}{self._kind}({', '.join(arguments)})"


def _same(value: Any, default: Any) -> bool:
    return not isinstance(value, np.ndarray) and bool(value == default)
