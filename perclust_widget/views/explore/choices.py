"""Which columns to draw, and how."""

import itertools
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...data.checks import listing
from ...data.table import Table
from ...info import entropy
from ...models.explain.chance import FALSE_ALARM_RATE
from ..parallel.columns import read_column
from .known_pairs import KnownPair, holds_its_kind, named_pairs, true_frame
from .profile import FEW_VALUES, Profile, Usable, profile_of, words_of
from .relations import Relations, bits_beyond_chance, codes_of, middle_ranks, relations_of

Pair = tuple[Hashable, Hashable]

MAX_AXES = 9
#: A class is worth a colour if position tells this share of it.
_LEAST_TOLD = 0.04
#: The share told counts this much less where the classes are too many to tell apart by hue.
_MANY_CLASSES = 0.5
#: Position is judged on a grid with at most this side, and so many rows for each cell and class.
_GRID = 8
_ROWS_PER_CLASS = 4
#: The plot's width over its height.
_ASPECT = 1.5
#: A column or a pair with values in fewer of the rows is a last resort.
_LEAST_PRESENT = 0.5
#: Where there are other pairs, a column is offered in no more than this many.
_MOST_REPEATS = 2
#: Such a name is that of an outcome, which belongs on the upright axis.
_OUTCOMES = {"target", "price", "score", "loss", "error", "acc", "accuracy", "rating"}


@dataclass(frozen=True, eq=False)
class Chooser:
    """All that is judged is judged on the profile's sample."""

    table: Table
    profile: Profile
    relations: Relations
    known: Sequence[KnownPair]

    @classmethod
    def of(cls, table: Table, given: Sequence[Hashable]) -> "Chooser":
        named = named_pairs(table.names)
        profile = profile_of(table, [*given, *(name for pair in named for name in pair[:2])])
        known = [pair for pair in named if holds_its_kind(pair, profile.usable)]
        if len({*profile.usable, *given}) < 2:
            raise ValueError(" ".join([_too_few(profile), *index_advice(table)]))
        return cls(table, profile, relations_of(list(profile.usable.values())), known)

    @property
    def usable(self) -> dict[Hashable, Usable]:
        return self.profile.usable

    @cached_property
    def copies(self) -> dict[Hashable, Hashable]:
        """For each near copy, the earlier column that stands for it."""
        kept = {name for pair in self.known for name in pair[:2]}
        found: dict[Hashable, Hashable] = {}
        for first, second in itertools.combinations(self.usable, 2):
            is_free = first not in found and second not in found and second not in kept
            relation = self.relations.of(first, second)
            is_whole = relation.coverage >= 0.9 * self.usable[second].present.mean()
            if is_free and relation.is_near_copy and is_whole:
                found[second] = first
        return found

    @cached_property
    def sparse(self) -> list[Hashable]:
        """Those with far fewer values than the fullest columns have."""
        shares = {name: each.present.mean() for name, each in self.usable.items()}
        least = _LEAST_PRESENT * max(shares.values(), default=0)
        return [name for name, share in shares.items() if share < least]

    def kind_of(self, x: Hashable, y: Hashable) -> str | None:
        return next((pair.kind for pair in self.known if pair[:2] == (x, y)), None)

    @cached_property
    def pairs(self) -> list[Pair]:
        """Best first: known ones, then quantities by what they tell of each other, then others."""

        def merit(pair: Pair) -> tuple[Any, ...]:
            relation = self.relations.of(*pair)
            columns = [self.usable[name] for name in pair]
            is_new = not (relation.is_near_copy or any(name in self.copies for name in pair))
            kinds = sum(c.is_quantity for c in columns), sum(c.is_number for c in columns)
            told = relation.bits * relation.coverage
            are_outcomes = are_both_outcomes(pair)
            return relation.coverage > 0, is_new, kinds, not are_outcomes, told, relation.coverage

        known: list[Pair] = [pair[:2] for pair in self.known]
        others = (p for p in itertools.combinations(self.usable, 2) if not {p, p[::-1]} & {*known})
        return [*known, *map(self._turned, sorted(others, key=merit, reverse=True))]

    def pair_with(self, x: Hashable | None, y: Hashable | None) -> Pair:
        """The best pair that has the given columns on their axes."""
        if x is not None and y is not None:
            return x, y
        given = y if x is None else x
        if given is None:
            return self.pairs[0]
        partners = (other for pair in self.pairs if given in pair for other in pair)
        partner = next(n for n in itertools.chain(partners, self.usable) if n != given)
        return (partner, y) if x is None else (x, partner)

    def offered(self, count: int) -> list[Pair]:
        """The best pairs, but not the same few columns again and again."""
        found = self.pairs[:1]
        worthy = list(filter(self._is_worth_offering, self.pairs))
        clouds = [pair for pair in worthy if all(self.usable[name].is_quantity for name in pair)]
        for pairs, most in (clouds, _MOST_REPEATS), (clouds, count), (worthy, count):
            for pair in pairs:
                if len(found) == count:
                    return found
                repeats = max(sum(name in other for other in found) for name in pair)
                if pair not in found and repeats < most:
                    found.append(pair)
        return found

    def layout(self, x: Hashable, y: Hashable) -> dict[str, Any]:
        """A scatterplot's options for two columns: their scales and ranges, and its shape."""
        kind = self.kind_of(x, y)
        options: dict[str, Any] = {"x": x, "y": y, "aspect": _ASPECT}
        for axis, name in ("x", x), ("y", y):
            scale = "linear" if kind or name not in self.usable else self.usable[name].scale
            options |= {f"{axis}_scale": scale, f"{axis}_domain": None}
        if kind:
            options |= true_frame(self.usable[x], self.usable[y], is_map=kind == "map")
        return options

    @cached_property
    def classes(self) -> list[Hashable]:
        return [name for name, each in self.usable.items() if not each.is_quantity]

    def share_told(self, x: Hashable, y: Hashable, name: Hashable) -> float:
        """The share of a class's entropy that position tells, beyond chance."""
        if not all(each in self.usable for each in (x, y, name)):
            return 0.0
        columns = [self.usable[each] for each in (x, y, name)]
        present = np.logical_and.reduce([each.present for each in columns])
        side = int(
            np.clip(np.sqrt(present.sum() / _ROWS_PER_CLASS / columns[2].n_values), 2, _GRID)
        )
        across, up, classes = (codes_of(c, middle_ranks(c), side)[present] for c in columns)
        if len(np.unique(classes)) < 2:
            return 0.0
        cells = across * (up.max() + 1) + up
        bits = bits_beyond_chance(cells, classes, FALSE_ALARM_RATE / max(len(self.classes), 1))
        return float(bits / entropy(np.bincount(classes) / len(classes)))

    def color(self, x: Hashable, y: Hashable) -> Hashable | None:
        """The class that position tells best. A number with many values is hardly a class."""

        def merit(name: Hashable) -> float:
            usable = self.usable[name]
            few = FEW_VALUES if not usable.is_number else FEW_VALUES // 2
            weight = 1 if usable.n_values <= few else _MANY_CLASSES * (not usable.is_number)
            return weight * usable.present.mean() * self.share_told(x, y, name)

        merits = {name: merit(name) for name in self.classes if name not in (x, y)}
        best = max(merits, key=merits.__getitem__, default=None)
        return best if best is not None and merits[best] >= _LEAST_TOLD else None

    def can_be_axis(self, name: Hashable) -> bool:
        """For parallel coordinates. Text may have more values in the table than in the sample."""
        return read_column(self.table, name, "columns").kind != "text"

    def axes(self, first: Sequence[Hashable]) -> list[Hashable]:
        """Those given, then the columns that tell most of them and of each other."""

        def merit(name: Hashable) -> float:
            told = {other: self.relations.of(name, other) for other in self.usable}
            bits = {other: each.bits * each.coverage for other, each in told.items()}
            fresh = [bits[other] for other in bits if not told[other].is_near_copy]
            return max(fresh, default=0) + sum(bits.get(other, 0) for other in first)

        others = sorted(set(self.usable) - {*self.copies, *self.sparse}, key=self.table.position)
        others.sort(key=merit, reverse=True)
        wanted = dict.fromkeys([*first, *others])
        chosen = list(itertools.islice(filter(self.can_be_axis, wanted), MAX_AXES))
        return sorted(chosen, key=self.table.position)

    def axis_scales(self, axes: Sequence[Hashable]) -> dict[Hashable, str]:
        coordinates = {name for pair in self.known for name in pair[:2]}
        scales = {
            n: self.usable[n].scale for n in axes if n in self.usable and n not in coordinates
        }
        return {name: scale for name, scale in scales.items() if scale != "linear"}

    @cached_property
    def holds_probabilities(self) -> bool:
        """Whether the quantities of each row add up to 1, as a classifier's do."""
        values = np.array([c.column.values for c in self.usable.values() if c.is_quantity])
        is_shares = len(values) > 2 and bool((values >= 0).all())
        return is_shares and np.allclose(values.sum(axis=0), 1, atol=0.02)

    def _is_worth_offering(self, pair: Pair) -> bool:
        relation = self.relations.of(*pair)
        is_copied = relation.is_near_copy or any(name in self.copies for name in pair)
        has_spread = any(self.usable[name].is_quantity for name in pair)
        is_fair = relation.coverage >= _LEAST_PRESENT and has_spread and not is_copied
        return is_fair or self.kind_of(*pair) is not None

    def _turned(self, pair: Pair) -> Pair:
        """Time, classes and skewed sizes go across, and outcomes go up."""

        def height(name: Hashable) -> tuple[bool, ...]:
            usable = self.usable[name]
            return (
                not usable.is_time,
                usable.is_quantity,
                _is_outcome(name),
                usable.scale == "linear",
            )

        return pair if height(pair[0]) <= height(pair[1]) else (pair[1], pair[0])


def are_both_outcomes(pair: Pair) -> bool:
    """Such as a loss and an accuracy, which are related as a matter of course."""
    return all(map(_is_outcome, pair))


def _is_outcome(name: Hashable) -> bool:
    return bool(_OUTCOMES.intersection(words_of(name)))


def index_advice(table: Table) -> list[str]:
    """A pandas index that has a name, or holds dates, is likely to be data."""
    index = table.index
    names = [] if index is None else [name for name in index.names if name is not None]
    if not names and getattr(getattr(index, "dtype", None), "kind", "") != "M":
        return []
    which = f" ({listing(names)})" if names else ""
    return [f"The index{which} is not used; reset_index() would make it a column."]


def _too_few(profile: Profile) -> str:
    found = f"only {listing(profile.usable)}" if profile.usable else "none"
    reasons = [f"{name!r} ({why})" for name, why in profile.left_out.items()]
    more = f", and {len(reasons) - 12:,} more" if len(reasons) > 12 else ""
    left_out = f" Left out: {', '.join(reasons[:12])}{more}." if reasons else ""
    return (
        "explore needs two columns of numbers, dates or categories that vary; "
        f"found {found}.{left_out}"
    )
