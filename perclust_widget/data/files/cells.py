"""One column's distinct cells, and the kinds of value that they could be."""

import re
from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from ..progress import progress
from .dates import Moment, moment
from .numerals import Numeral, is_code, numeral
from .options import Options
from .source import quoted
from .words import as_text, is_error, is_missing_value

Parsed = TypeVar("Parsed")

# Words may be this share of a column of numbers or dates, before it counts as text.
MAX_STRAYS = 0.2
_TRIAL = 300
_FRACTION = re.compile(r"[.,]0*[1-9]")
_ADDRESS = re.compile(r"[12]\d\d(?:\.(?:1\d\d|2[0-4]\d|25[0-5])){3}")


class Cells:
    """Each distinct cell is read once; ``codes`` says which of them each row holds."""

    def __init__(self, name: str, column: np.ndarray, options: Options) -> None:
        import pandas as pd

        self.name = name
        self.codes, distinct = pd.factorize(column)
        self.codes[self.codes < 0] = len(distinct)
        self.cells: list[Any] = [*distinct.tolist(), ""]
        self.texts = list(map(as_text, self.cells))
        if options.missing:
            given = set(map(as_text, options.missing))
            self.texts = ["" if text in given else text for text in self.texts]
        self.counts = np.bincount(self.codes, minlength=len(self.texts))

    @cached_property
    def present(self) -> list[int]:
        """The cells that do not say "missing", as a column of values would."""
        return [i for i, text in enumerate(self.texts) if not is_missing_value(text)]

    def parsed(self, parse: Callable[[str], Parsed | None]) -> dict[int, Parsed]:
        """The cells that ``parse`` can read; none if a trial shows that they are words."""
        texts, present = self.texts, self.present
        if len(present) > _TRIAL:
            rows = self.codes[:: max(1, len(self.codes) // _TRIAL)].tolist()
            trial = [texts[i] for i in rows if not is_missing_value(texts[i])]
            trial = [text for text in trial if not is_error(text)]
            if 4 * sum(parse(text) is not None for text in trial) < len(trial):
                return {}
        results = ((i, parse(texts[i])) for i in progress(present, f"Reading {quoted(self.name)}"))
        return {i: result for i, result in results if result is not None}

    @cached_property
    def numerals(self) -> dict[int, Numeral]:
        found = self.parsed(numeral)
        for i in found:
            if not isinstance(cell := self.cells[i], str):  # stored as a number, so not in doubt
                found[i] = Numeral(cell, cell)
        return found

    @cached_property
    def moments(self) -> dict[int, Moment]:
        return self.parsed(moment)

    @cached_property
    def are_codes(self) -> bool:
        """Whether a number would spoil these digits: 02134, an IP address, over 64 bits."""
        texts = [self.texts[i] for i in self.numerals]
        if texts and all(map(_ADDRESS.fullmatch, texts)):
            return True
        if any(map(_FRACTION.search, texts)):
            return False
        return any(map(is_code, texts)) or any(
            isinstance(found.point, int) and not -(2**63) <= found.point < 2**63
            for found in self.numerals.values()
        )

    def strays(self, read: Any) -> list[int]:
        return [i for i in self.present if i not in read]

    def share(self, read: Any) -> tuple[int, int]:
        """How many rows were read, and how many others hold words."""
        words = [i for i in self.strays(read) if not is_error(self.texts[i])]
        return int(self.counts[list(read)].sum()), int(self.counts[words].sum())

    def mostly(self, read: Any) -> bool:
        if not read:
            return False
        good, words = self.share(read)
        return words <= MAX_STRAYS * (good + words) or (words == 1 and good > 2)
