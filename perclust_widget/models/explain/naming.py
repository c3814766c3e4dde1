"""A short name for a selection, or none: a weak name misleads."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from .coding import Coded
from .conditions import Interval, Missing, bare
from .evidence import Evidence
from .rounding import rounder

#: A category names a selection if it holds most of it, and is twice as rare or far rarer outside.
_MOST = 0.5
_LEAST_LIFT = 2
_LEAST_LEAD = 0.35
#: So no column names a selection unless its two sides differ in this share of their rows.
LEAST_DIFFERENCE = _MOST * (1 - 1 / _LEAST_LIFT)
#: Of categories whose leads differ by less than this, that of the most telling column is taken.
_EQUAL_LEADS = 0.1
#: Words name a selection if this share of the selection has one of them.
_LEAST_WORDED = 0.25
#: A range does if its share inside exceeds that outside by this much.
_LEAST_RANGE_LEAD = 0.5
#: Rounding a range's end, or leaving one end open, may move this share of either side.
_SLACK = 0.03
_OPEN_END_LOSS = 0.1
#: A value this short, or one of these, says nothing without its column.
_SHORT = 2
_ANSWERS = re.compile(
    r"(?i)yes|true|false|none|other|unknown|off|(?:very )?(?:low|high|good|poor)|medium|small|large"
)
#: Such as "GLQ" or "BrkTil". Where half of a column's first values are codes, none stands alone.
_CODE = re.compile(r"(?=\S{1,7}$)[A-Z].*[A-Z0-9].*")
_N_JUDGED = 50


class Name(NamedTuple):
    """A range of numbers says less at a glance than a category or a word."""

    text: str
    kind: Literal["category", "words", "range"]

    @property
    def gist(self) -> str:
        """Beside a count of rows, the bare name would read as what was counted."""
        return f"{'often' if self.kind == 'words' else 'mostly'} {self.text}"


def name_of(evidence: Sequence[Evidence]) -> Name | None:
    """A category; else words; else a range. ``evidence`` has the most telling column first."""
    categories = {each: text for each in evidence if (text := _category(each))}
    if categories:  # a finer column may tell more, and yet name only a part of the rows
        leads = {each: np.subtract(*each.shares[:, each.leading_code()]) for each in categories}
        best = next(each for each in leads if leads[each] >= max(leads.values()) - _EQUAL_LEADS)
        return Name(categories[best], "category")
    if words := next(filter(None, map(_words, evidence)), None):
        return Name(words, "words")
    text = next(filter(None, map(_range, evidence)), None)
    return Name(text, "range") if text else None


def _category(evidence: Evidence) -> str | None:
    source = evidence.source
    if not isinstance(source, Coded) or source.is_ordered:
        return None
    code = evidence.leading_code()
    inside, outside = evidence.shares[:, code]
    if inside <= _MOST or (inside < _LEAST_LIFT * outside and inside - outside < _LEAST_LEAD):
        return None
    if code == len(source.starts):
        return str(Missing(source.column))
    value = source.column.categories[int(source.starts[code])]
    if isinstance(value, bool):
        return str(evidence.name) if value else f"not {evidence.name}"
    speaks = isinstance(value, str) and len(value) > _SHORT and any(map(str.isalpha, value))
    stands_alone = speaks and not _ANSWERS.fullmatch(value) and not _are_codes(source)
    return value if stands_alone else f"{evidence.name} {value}"


def _are_codes(source: Coded) -> bool:
    judged = source.column.categories[:_N_JUDGED]
    return 2 * sum(bool(_CODE.fullmatch(str(value))) for value in judged) >= len(judged)


def _words(evidence: Evidence) -> str | None:
    is_common = evidence.shares[0, 0] >= _LEAST_WORDED
    return ", ".join(evidence.words) if is_common else None


def _range(evidence: Evidence) -> str | None:
    source = evidence.source
    if not isinstance(source, Coded) or not source.is_ordered:
        return None
    leads = evidence.shares[0] - evidence.shares[1]
    if leads[-1] >= _LEAST_RANGE_LEAD:
        return str(Missing(source.column))
    sums = np.append(0, leads[:-1].cumsum())
    runs = np.triu(sums - sums[:, None])
    is_open = np.zeros(runs.shape, bool)
    is_open[0] = is_open[:, -1] = True
    first, end = np.unravel_index(np.argmax(runs + _OPEN_END_LOSS * is_open), runs.shape)
    if runs[first, end] < _LEAST_RANGE_LEAD:
        return None
    if first == 0 and end == len(source.starts):
        return str(Missing(source.column, is_missing=False))
    if source.is_exact and end == first + 1 and _is_short(source, source.starts[first]):
        return str(Interval(bare(source.column), *source.starts[[first, first]].tolist()))
    low = _round_end(evidence, int(first), is_low=True) if first else -np.inf
    high = _round_end(evidence, int(end), is_low=False) if end < len(source.starts) else np.inf
    return str(Interval(bare(source.column), low, high)) if low <= high else None


def _round_end(evidence: Evidence, boundary: int, is_low: bool) -> float:
    """A round value near the start of a bin, which moves few rows to its other side."""
    source = evidence.source
    assert isinstance(source, Coded)
    starts = source.starts[np.isfinite(source.starts)]
    end = float(source.starts[boundary])
    if not np.isfinite(end):
        return -np.inf if is_low else np.inf
    if source.is_exact:
        return _between(source, float(source.starts[boundary - 1]), end, is_low)
    below = evidence.shares[:, :-1].cumsum(axis=1) - evidence.shares[:, :-1]
    below = below[:, np.isfinite(source.starts)]

    def moves_few(value: float) -> bool:
        moved = (np.interp(value, starts, side) - np.interp(end, starts, side) for side in below)
        return starts[0] < value <= starts[-1] and max(map(abs, moved)) <= _SLACK

    return next(filter(moves_few, rounder(source.column, end, float(np.ptp(starts)))), end)


def _is_short(source: Coded, value: float) -> bool:
    is_plain = source.column.kind == "number" and not source.column.unit
    return bool(np.isfinite(value)) and (
        not is_plain or value % 1 == 0 or float(f"{value:.4g}") == value
    )


def _between(source: Coded, before: float, after: float, is_low: bool) -> float:
    """An end that parts two neighbouring values: the inner one, or else a round one between."""
    inner = after if is_low else before
    if _is_short(source, inner) or not np.isfinite(after - before):
        return inner
    tries = rounder(source.column, (before + after) / 2, after - before)
    return next((value for value in tries if before < value < after), inner)
