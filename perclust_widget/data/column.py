"""One column of a user's table, as float64 values with what is needed to read them back."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from .checks import listing, suggestion

Kind = Literal["number", "date", "category", "text"]


@dataclass(frozen=True, eq=False)
class Column:
    """Values are numbers, milliseconds since 1970 (UTC), or positions in ``categories``.

    NaN marks a missing value in every kind. Text has categories too: its distinct values, sorted.
    ``ordered`` says that the order of the categories has a meaning.
    """

    name: Hashable
    kind: Kind
    values: np.ndarray
    categories: tuple[Any, ...] = ()
    time_zone: Any = None
    unit: str = ""
    ordered: bool = False

    @property
    def nominal(self) -> bool:
        """Whether its values are names, whose order is an accident."""
        return self.kind in ("category", "text") and not self.ordered

    @property
    def title(self) -> str:
        unit = "UTC" if self.time_zone is not None else self.unit
        return f"{self.name} ({unit})" if unit else str(self.name)

    def require(self, argument: str, *kinds: Kind) -> "Column":
        """This column, if it is of one of the kinds that an argument can use."""
        if self.kind in kinds:
            return self
        words = {"number": "numbers", "date": "dates", "category": "categories", "text": "text"}
        example = f" such as {listing(self.categories[:2])}" if self.categories else ""
        convert = "Choose another column"
        if self.kind == "text":
            words_too = ', or with .astype("category")' if "category" in kinds else ""
            convert = f"Convert it first, with pd.to_numeric{words_too}"
        raise ValueError(
            f"{argument}: column {self.name!r} holds {words[self.kind]}{example}, but "
            f"{' or '.join(words[kind] for kind in kinds)} are needed. {convert}."
        )

    def to_number(self, argument: str, value: Any) -> float:
        """A value in the column's own units, on the same footing as ``values``."""
        try:
            if value in self.categories:
                return float(self.categories.index(value))
            if self.kind == "date" and not isinstance(value, int | float):
                return self._milliseconds(value)
            return float(value)
        except (TypeError, ValueError):
            raise ValueError(
                f"{argument}: {value!r} is not a value of the {self.kind} column {self.name!r}."
                f"{suggestion(value, self.categories)}"
            ) from None

    def _milliseconds(self, value: Any) -> float:
        import pandas as pd

        moment = pd.Timestamp(value)
        if moment is pd.NaT:
            raise ValueError(value)
        return float(moment.to_datetime64().astype("datetime64[us]").astype(np.int64)) / 1000

    def from_numbers(self, numbers: np.ndarray) -> Any:
        """Numbers back in the column's own units; between two categories, the nearer one."""
        if self.kind == "number":
            return numbers
        import pandas as pd

        known = np.isfinite(numbers)
        filled = np.where(known, numbers, 0)
        if self.kind == "date":
            moments = np.round(filled * 1000).astype(np.int64).astype("datetime64[us]")
            dates = pd.DatetimeIndex(np.where(known, moments, np.datetime64("NaT", "us")))
            if self.time_zone is None:
                return dates
            return dates.tz_localize("UTC").tz_convert(self.time_zone)
        codes = np.clip(np.round(filled), 0, len(self.categories) - 1).astype(int)
        return pd.Categorical.from_codes(np.where(known, codes, -1), list(self.categories))

    def texts(self, numbers: np.ndarray) -> list[str]:
        """Values as a reader should see them."""
        known = np.isfinite(numbers)
        if self.kind == "number":
            shown = [f"{number:.0f}" if 1e7 <= abs(number) < 1e15 else f"{number:.7g}"
                     for number in numbers.tolist()]  # fmt: skip
            known = ~np.isnan(numbers)
        elif self.kind == "date":
            seconds = (
                np.round(np.where(known, numbers, 0)).astype(np.int64).astype("datetime64[ms]")
            )
            shown = [
                text.removesuffix(".000").removesuffix("T00:00:00").replace("T", " ")
                for text in np.datetime_as_string(seconds).tolist()
            ]
        else:
            shown = [str(value) for value in self.from_numbers(numbers)]
        return [text if ok else "missing" for text, ok in zip(shown, known, strict=True)]
