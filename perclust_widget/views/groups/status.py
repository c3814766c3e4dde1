"""What a group map says of itself: how well it fits, what is confused, and what to try."""

from dataclasses import dataclass

import numpy as np

from ...data.checks import counted
from ..base.status import Caution, Remedy, Status
from .level import Level

#: A row is poorly fitted if its KL is above this many nats.
MISFIT_KL = 0.1
#: By the cosine between two clusters' memberships: they overlap almost wholly, or are confused.
_OVERLAP = 0.9
_CONFUSED = 0.1
#: So many confused pairs are shown, and only among so many clusters that it is not plain.
_MAX_CONFUSED = 5
_MANY_CLUSTERS = 6
#: A map is poor if more than this share of the rows lie where another cluster wins.
_POOR_SHARE = 0.05
#: This many clusters can nearly always be drawn well.
_FEW_CLUSTERS = 3


@dataclass(frozen=True, eq=False)
class Pairs:
    """Pairs of cluster numbers, the closest first."""

    overlapping: list[list[int]]
    confused: list[list[int]]


def close_pairs(shared: np.ndarray, numbers: np.ndarray) -> Pairs:
    """``shared`` has the sum over the rows of p(c|x)·p(d|x), for each two drawn clusters."""
    sizes = np.sqrt(np.maximum(shared.diagonal(), 1e-100))
    cosines = shared / sizes / sizes[:, None]
    np.fill_diagonal(cosines, 0)
    pairs = np.column_stack(np.nonzero(np.triu(cosines) > _CONFUSED))
    pairs = pairs[np.argsort(-cosines[pairs[:, 0], pairs[:, 1]], kind="stable")]
    first, second = pairs.T
    best = cosines.argmax(axis=1)
    is_best_match = (best[first] == second) | (best[second] == first)
    overlapping = pairs[is_best_match & (cosines[first, second] > _OVERLAP)]
    confused = pairs[: _MAX_CONFUSED if len(numbers) >= _MANY_CLUSTERS else 0]
    return Pairs(numbers[overlapping].tolist(), numbers[confused].tolist())


def map_status(
    level: Level,
    path: list[list[int]],
    names: list[str],
    pairs: Pairs,
    n_beyond: int,
    misplaced: float,
) -> Status:
    """``misplaced`` is the share of the rows that lie where another cluster wins."""
    facts = _facts(level)
    if n_beyond:
        facts.append(f"{counted(n_beyond, 'row')} beyond the edge")
    notes = _notes(level, [[names[number] for number in pair] for pair in pairs.overlapping])
    is_poor = misplaced > _POOR_SHARE
    return Status(facts, notes, [_poor(level, path, names, pairs, misplaced)] if is_poor else [])


def _poor(
    level: Level, path: list[list[int]], names: list[str], pairs: Pairs, misplaced: float
) -> Caution:
    is_flat = level.prototypes.shape[1] == 2
    text = (
        f"This map is only a rough guide: {misplaced:.0%} of the rows lie where another cluster "
        f"wins, since {len(level.numbers)} clusters do not fit in {'two' if is_flat else 'three'} "
        f"dimensions. Try {'3D, or ' if is_flat else ''}drilling into a few clusters."
    )
    remedies = [Remedy("Show in 3D", {"n_components": 3})] if is_flat else []
    return Caution(text, [*remedies, *_drilling(pairs.confused, path, names)])


def with_errors(
    status: Status, told: Status, path: list[list[int]], names: list[str], confused: list[list[int]]
) -> Status:
    """A map's status, with what is ``told`` of its errors and the pairs that are truly confused."""
    warnings = [
        Caution(
            f"{warning.text} The arrows and the counts of errors are exact.",
            [
                *(remedy for remedy in warning.remedies if "drill" not in remedy.options),
                *_drilling(confused[:_MAX_CONFUSED], path, names),
            ],
        )
        for warning in status.warnings
    ]
    n_rows, *others = status.facts
    return Status([n_rows, *told.facts, *others], [*told.notes, *status.notes], warnings)


def _drilling(confused: list[list[int]], path: list[list[int]], names: list[str]) -> list[Remedy]:
    step = _tangle(confused)
    if not step or (path and not set(step) < set(path[-1])):
        return []
    label = f"Drill into {', '.join(names[number][:20] for number in step)}"
    return [Remedy(label, {"drill": [*path, step], "selected": []})]


def _tangle(confused: list[list[int]]) -> list[int]:
    """The most confused pair, with a cluster that is confused with either."""
    chosen = set(confused[0]) if confused else set()
    for pair in confused:
        if len(chosen) < _FEW_CLUSTERS and chosen & set(pair):
            chosen |= set(pair)
    return sorted(chosen)


def _facts(level: Level) -> list[str]:
    target, model = level.target, level.model
    all_rows, clusters = counted(target.n_rows, "row"), counted(target.n_clusters, "cluster")
    kl = "below 1e-9" if model.kl_divergence_ < 1e-9 else f"{model.kl_divergence_:.2g}"
    n_misfits = int(np.count_nonzero(model.row_kl_divergence_ > MISFIT_KL))
    return [
        all_rows if level.rows is None else f"{len(level.rows):,} of {all_rows}",
        clusters
        if len(level.numbers) == target.n_clusters
        else f"{len(level.numbers)} of {clusters}",
        f"map error {kl.replace('e-0', 'e-')}",
        f"rank order kept in {int(model.rank_agreement_ * 1000 + 1e-9) / 10:g}%",
        *([f"{counted(n_misfits, 'row')} poorly fitted"] if n_misfits else []),
    ]


def _notes(level: Level, overlaps: list[list[str]]) -> list[str]:
    target, notes = level.target, []
    if overlaps:
        more = f", as do {counted(len(overlaps) - 1, 'more pair')}" if overlaps[1:] else ""
        more = more.replace("do 1 ", "does 1 ")
        notes.append(f"clusters {' and '.join(overlaps[0])} overlap almost wholly{more}")
    unused = int(np.count_nonzero(target.weights == 0))
    if unused and level.rows is None:
        notes.append(
            f"{counted(unused, 'cluster')} {'unused' if target.merged_into is None else 'merged'}"
        )
    if target.rescaled:
        notes.append("rows normalised to sum to 1")
    if target.kept is not None:
        notes.append(f"{counted(len(target.kept) - target.n_rows, 'row')} set aside by the model")
    return notes
