"""What the view says in amber about its bundles."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ..base.status import Caution, Remedy
from .relations import chance_of_pair
from .rows import ParallelRows

#: Unrelated columns are taken for related ones in this share of pictures.
_FALSE_ALARMS = 0.01
_MAX_NAMED = 3
_MAX_NAME_LENGTH = 30
_COMPARE = Remedy("Compare with noise", {"show_noise": True})

ANY_BUNDLES = Caution(
    "Bundling pulls even random lines together, so a bundle or a narrow waist need not be a real "
    "group. Judge each gap by its correlation.",
    [_COMPARE],
)
_INVENTED = Caution(
    "The curved bundles are not real groups. No neighbouring columns are related beyond chance, "
    "and bundling pulls even random lines together.",
    [_COMPARE],
)


def bundle_caution(rows: ParallelRows, order: Sequence[int], n_outliers: int) -> Caution:
    """It names the gaps whose columns show no relation."""
    gaps = list(pairwise(order))
    chances = [chance_of_pair(rows, *gap) for gap in gaps]
    unrelated = [gap for gap, chance in zip(gaps, chances, strict=True) if chance > _FALSE_ALARMS]
    if min(chances) > _FALSE_ALARMS / len(gaps):
        straight = " The straight lines are real: they are outliers." if n_outliers else ""
        return replace(_INVENTED, text=_INVENTED.text + straight)
    if not unrelated:
        return ANY_BUNDLES
    names = [
        " and ".join(str(rows.columns[axis].name)[:_MAX_NAME_LENGTH] for axis in gap)
        for gap in unrelated
    ]
    where = f"between {'; '.join(names)}"
    if len(names) > _MAX_NAMED:
        where = f"in {len(names)} of the {len(gaps)} gaps"
    return Caution(f"{ANY_BUNDLES.text} No relation shows {where}.", [_COMPARE])
