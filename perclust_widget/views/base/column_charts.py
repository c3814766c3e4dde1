"""One column in the selection against the other rows, as a small histogram or a few bars."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from ...data.column import Column
from ...models.explain import Study
from ...models.explain.coding import Coded
from ...models.explain.evidence import Evidence
from .status import brief

_MAX_TEXT = 120
_N_BINS = 20
_N_BARS = 4
#: A bar shorter than this share of the longest is left out, as are so few missing values.
_LEAST_BAR = 0.02
#: The end bins take in this share of each side, where far rows would squeeze the histogram.
_TRIMMED = 0.01
#: A histogram is on a log scale if its median would otherwise lie in this first share of it.
_SQUEEZED = 0.12
#: Whole numbers below this may be years, and so get no separator.
_YEARS_END = 10_000


@dataclass(frozen=True)
class ColumnChart:
    """Shares of each side, by bin or by bar. A histogram's ``labels`` stand below it, in a row.

    ``missing`` has each side's share of missing values, where a histogram leaves many out.
    """

    title: str
    bits: float
    inside_text: str
    outside_text: str
    kind: Literal["histogram", "bars"]
    labels: list[str]
    inside: list[float]
    outside: list[float]
    missing: list[float] | None


class _Shares(NamedTuple):
    labels: list[str]
    by_side: np.ndarray


def shortened(text: str) -> str:
    return text if len(text) <= _MAX_TEXT else text[: _MAX_TEXT - 1] + "…"


def column_chart(study: Study, evidence: Evidence, inside: str, outside: str) -> ColumnChart:
    source = evidence.source
    histogram = _histogram(study, source) if isinstance(source, Coded) else None
    labels, shares = histogram or _bars(evidence)
    gaps = evidence.shares[:, -1].round(4)
    return ColumnChart(
        title=source.column.title,
        bits=evidence.bits,
        inside_text=inside,
        outside_text=outside,
        kind="histogram" if histogram else "bars",
        labels=list(map(shortened, labels)),
        inside=shares[0].round(4).tolist(),
        outside=shares[1].round(4).tolist(),
        missing=gaps.tolist() if histogram and gaps.max() >= _LEAST_BAR else None,
    )


def _bars(evidence: Evidence) -> _Shares:
    source = evidence.source
    if not isinstance(source, Coded):
        return _Shares([", ".join(evidence.words)], evidence.shares[:, :1])
    sizes = np.where(np.isnan(np.append(source.starts, 0)), 0, evidence.shares.max(axis=0))
    sizes[sizes < _LEAST_BAR * sizes.max()] = 0
    codes = np.argsort(-sizes, kind="stable")[: min(_N_BARS, np.count_nonzero(sizes))]
    codes = codes[np.argsort(codes if source.is_ordered else -evidence.shares[0, codes])]
    return _Shares([evidence.label(code) for code in codes], evidence.shares[:, codes])


def _histogram(study: Study, source: Coded) -> _Shares | None:
    """None where bars serve better."""
    if not source.is_ordered or len(source.starts) <= _N_BARS:
        return None
    column = source.column
    values = column.values[study.rows]
    present = np.flatnonzero(np.isfinite(values))
    present = present[np.argsort(values[present])]
    values = values[present]
    sides = [side[present] / side.sum() for side in (study.sample.inside, study.sample.outside)]
    if not sides[0].any():  # its missing values are what tells
        return None
    sums = (side.cumsum() / side.sum() for side in sides if side.any())
    marks = np.array([values[each.searchsorted([_TRIMMED, 0.5, 1 - _TRIMMED])] for each in sums])
    low = float(marks.min())
    high = float(marks.max())
    if not 0 < high - low < np.inf:
        return None

    is_whole = high - low < 2 * _N_BINS and (values == np.floor(values)).all()
    is_squeezed = marks[:, 1].min() - low < _SQUEEZED * (high - low)
    is_log = is_squeezed and low >= 0 and not is_whole and column.kind == "number"
    places = values.clip(low, high)
    if is_log:  # zeros lie just below the least positive value
        places = np.log(places + (0 if low else places[places > 0][0]))
    n_bins = int(high - low) + 1 if is_whole else _N_BINS
    bins = np.minimum((places - places[0]) / np.ptp(places) * n_bins, n_bins - 1).astype(np.intp)

    first, last = _end_texts(column, low, high)
    first = f"≤ {first}" if values[0] < low else first
    last = f"≥ {last}" if values[-1] > high else last
    labels = [first, "log", last] if is_log else [first, last]
    return _Shares(labels, np.array([np.bincount(bins, side, n_bins) for side in sides]))


def _end_texts(column: Column, low: float, high: float) -> list[str]:
    size = max(-low, high)
    may_be_years = size < _YEARS_END and low.is_integer() and high.is_integer()
    is_plain = column.kind == "number" and not column.unit
    if is_plain and size < 20 * (high - low) and not may_be_years:
        return [brief(low), brief(high)]
    return column.texts(np.array([low, high]))
