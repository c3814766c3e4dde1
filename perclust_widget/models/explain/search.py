"""The conjunction of highest F1, by a beam search on a sample."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...data.column import Column
from .best_bins import best_bins, best_few, best_run, f1
from .coding import Coded, bin_starts, binned
from .conditions import Condition, Contains, Interval, Missing, OneOf, bare
from .contrast import Contrast
from .polishing import polished
from .rule import Rule

MAX_CONDITIONS = 10
#: A condition is added, or a range takes in missing values, only if that raises F1 by this much.
_LEAST_GAIN = 0.01
_BEAM = 3
_N_SEARCHED = 20_000
#: Bins follow the selection and the rest alike, so that a small selection has fine ones.
_BINS_PER_SIDE = 32


@dataclass(frozen=True, eq=False)
class _Candidate:
    """A condition on one of the features, with the sampled rows that pass it."""

    feature: int
    condition: Condition
    passes: np.ndarray


class _Feature:
    """A column or a word, at the sampled rows."""

    def __init__(
        self, source: Coded | Contains, column: Column, rows: np.ndarray, sample: Contrast
    ) -> None:
        self.source = source
        self.sampled = replace(column, values=column.values[rows])
        self.bare = bare(column)
        if isinstance(source, Contains):
            self.codes = source.holds(self.sampled).astype(np.uint8)
        elif source.is_ordered:
            values = self.sampled.values
            chosen = values[sample.inside >= sample.inside.max() / 2]
            sides = (bin_starts(side, _BINS_PER_SIDE) for side in (chosen, values))
            beyond = values[values > np.fmax.reduce(chosen)]
            self.starts = np.unique(np.concatenate([*sides, np.sort(beyond)[:1]]))
            self.codes = binned(values, self.starts)
        else:
            self.codes = source.codes[rows]

    def best(self, rows: np.ndarray, part: Contrast, n_inside: float) -> tuple[float, Condition]:
        """The best condition among some rows, and the F1 of those that pass it."""
        source, codes = self.source, self.codes[rows]
        if isinstance(source, Contains):
            n_codes = 2
        else:
            n_codes = max(len(self.starts), 1) + 1 if source.is_ordered else len(source.totals)
        counts = np.array(
            [np.bincount(codes, side, n_codes) for side in (part.inside, part.outside)]
        )
        if isinstance(source, Contains):
            return float(f1(counts[0, 1], counts[:, 1].sum(), n_inside)), source
        if source.is_ordered:
            return self._best_interval(counts, n_inside)
        counts[0, -2] = 0  # the rare categories have no one name
        score, bins = best_bins(counts, n_inside, best_few)
        named = source.starts[bins[bins < n_codes - 2]]
        values = tuple(source.column.categories[int(position)] for position in named)
        if not values:
            return score, Missing(self.bare)
        return score, OneOf(self.bare, values, or_missing=bool(bins[-1] == n_codes - 1))

    def _best_interval(self, counts: np.ndarray, n_inside: float) -> tuple[float, Condition]:
        score, bins = best_bins(counts[:, :-1], n_inside, best_run)
        missing = counts[0, -1], counts[1, -1]
        of_missing = float(f1(missing[0], missing[0] + missing[1], n_inside))
        or_missing = False
        if missing[0]:
            with_missing = best_bins(counts[:, :-1], n_inside, best_run, missing)
            if or_missing := with_missing[0] >= max(score, of_missing) + _LEAST_GAIN:
                score, bins = with_missing
        if of_missing >= score:
            return of_missing, Missing(self.bare)
        ends = np.r_[-np.inf, self.starts[1:], np.inf]
        high = np.nextafter(ends[bins[-1] + 1], -np.inf)
        return score, Interval(self.bare, ends[bins[0]], high, or_missing)


_Draft = tuple[float, tuple[_Candidate, ...]]


class _Search:
    def __init__(self, features: list[_Feature], sample: Contrast) -> None:
        self.features = features
        self.sample = sample

    def best(self, max_conditions: int) -> list[Condition]:
        n_inside, n_outside = self.sample.n_inside, self.sample.n_outside
        best: _Draft = (2 * n_inside / (2 * n_inside + n_outside), ())
        beam = [best]
        for _ in range(max_conditions):
            drafts = {}
            for _, chosen in beam:
                for draft in self._extended(chosen, self._unused(chosen), _BEAM):
                    refitted = self._refitted(draft)
                    drafts[frozenset(each.feature for each in refitted[1])] = refitted
            beam = sorted(drafts.values(), key=lambda draft: -draft[0])[:_BEAM]
            if beam and beam[0][0] >= best[0] + _LEAST_GAIN * (len(beam[0][1]) - len(best[1])):
                best = beam[0]
            if best[0] > 1 - _LEAST_GAIN:
                break
        return [each.condition for each in best[1]]

    def _unused(self, chosen: Sequence[_Candidate]) -> list[int]:
        used = {each.feature for each in chosen}
        return [feature for feature in range(len(self.features)) if feature not in used]

    def _extended(
        self, chosen: Sequence[_Candidate], features: list[int], most: int
    ) -> list[_Draft]:
        """The best drafts that add a condition on one of these features."""
        passes = np.ones(len(self.sample.inside), bool)
        for each in chosen:
            passes &= each.passes
        rows = np.flatnonzero(passes)
        part = self.sample.at(rows)
        found = [(*self.features[i].best(rows, part, self.sample.n_inside), i) for i in features]
        found.sort(key=lambda each: -each[0])
        return [
            (score, (*chosen, _Candidate(i, test, test.holds(self.features[i].sampled))))
            for score, test, i in found[:most]
        ]

    def _refitted(self, draft: _Draft) -> _Draft:
        """Each condition in turn, fitted again to the rows that pass the others."""
        n_conditions = len(draft[1])
        for _ in range(n_conditions if n_conditions > 1 else 0):
            first, *others = draft[1]
            (draft,) = self._extended(others, [first.feature], 1)
        return draft


def find_rule(
    sources: Sequence[tuple[Coded | Contains, Column]], contrast: Contrast, max_conditions: int
) -> Rule | None:
    """From columns and words that beat chance. Its figures are those of all rows, as printed."""
    rows, sample = contrast.sample(_N_SEARCHED)
    features = [_Feature(source, column, rows, sample) for source, column in sources]
    conditions = _Search(features, sample).best(max_conditions)
    by_name = {column.name: column for _, column in sources}
    columns = [by_name[each.column.name] for each in conditions]
    masks = [each.holds(column) for each, column in zip(conditions, columns, strict=True)]
    for i, (condition, column) in enumerate(zip(conditions, columns, strict=True)):
        if isinstance(condition, Interval):
            others = _all_of(masks[:i] + masks[i + 1 :], len(masks[i]))
            conditions[i] = polished(condition, column, others, contrast)
            masks[i] = conditions[i].holds(column)
    needed = [i for i, mask in enumerate(masks) if not mask.all()]
    passing = np.flatnonzero(_all_of(masks, len(contrast.inside)))
    hits = float(contrast.inside[passing].sum())
    if not needed or not hits:
        return None
    precision = hits / (hits + float(contrast.outside[passing].sum()))
    return Rule(tuple(conditions[i] for i in needed), precision, min(hits / contrast.n_inside, 1))


def _all_of(masks: list[np.ndarray], n_rows: int) -> np.ndarray:
    return np.logical_and.reduce(masks) if masks else np.ones(n_rows, bool)
