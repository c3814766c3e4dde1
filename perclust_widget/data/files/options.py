"""What the caller has said about a file."""

from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

from ..checks import check_choice, listing, suggestion
from .decoding import check_encoding

DATE_ORDERS = ("dmy", "mdy", "ymd")


@dataclass
class Options:
    """The options of ``read_table``, checked."""

    text: Any = False
    missing: Any = ()
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    header_row: int | None = None
    sheet: str | int | None = None

    def __post_init__(self) -> None:
        if self.text is not True:
            names = () if self.text is False else self.text
            self.text = _listed("text", names, str, "True, or the names of columns")
        self.missing = _listed("missing", self.missing, str | Real, "words or numbers")
        check_encoding(self.encoding)
        if self.decimal is not None:
            check_choice("decimal", self.decimal, (".", ","))
        if self.date_order is not None:
            check_choice("date_order", self.date_order, DATE_ORDERS)
        mark = self.separator
        if mark is not None and (not isinstance(mark, str) or len(mark) != 1 or mark in '"\r\n\0'):
            raise ValueError(
                f"separator must be one character, such as ';' or '\\t'; found {mark!r}."
            )
        if not (self.header_row is None or self.header_row is False or _counts(self.header_row)):
            raise ValueError(
                "header_row must be the number of a row, counted from 1, or False if the columns "
                f"have no names; found {self.header_row!r}."
            )
        if not (self.sheet is None or isinstance(self.sheet, str) or _counts(self.sheet)):
            raise ValueError(
                f"sheet must be a name, or a number counted from 1; found {self.sheet!r}."
            )

    def keeps_text(self, name: str) -> bool:
        return self.text is True or name in self.text

    def require_columns(self, names: list[str]) -> None:
        for name in () if self.text is True else self.text:
            if name not in names:
                advice = suggestion(name, names) or f" It has {listing(names)}."
                raise ValueError(f"text: the table has no column {name!r}.{advice}")

    def refuse(self, kind: str, *names: str) -> None:
        """Refuse the options that mean nothing for this kind of file."""
        for name in names:
            if getattr(self, name) is not None:
                raise ValueError(f"{name} does not apply to {kind}; leave it out.")


def _counts(value: Any) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool) and int(value) >= 1


def _listed(name: str, given: Any, kind: Any, wanted: str) -> tuple[Any, ...]:
    several = isinstance(given, Iterable) and not isinstance(given, str | bytes | dict)
    values = () if given is None else tuple(given) if several else (given,)
    if not all(isinstance(value, kind) and not isinstance(value, bool) for value in values):
        raise ValueError(f"{name} must be {wanted}; found {given!r}.")
    return values
