"""Computes the fits that a saved page stores, and leaves the view as it was."""

import itertools
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from ...data.checks import check_keywords
from ...data.progress import progress
from ...data.warning import warn_user
from ..base.cluster_view import ClusterPicture, ClusterView
from ..base.explained_view import ExplainedView
from ..base.front_end import bundle
from ..base.options import Options
from ..base.table_view import TableView
from ..base.view import View
from ..base.wire import to_wire
from .page import BlobStore, pack, page_size

MAX_FITS = 200
MAX_PAGE_BYTES = 500_000_000
#: A ladder ends before a page's blobs pass this, which leaves its scripts room under 5 MB.
MAX_LADDER_BYTES = 4_600_000
#: Rows' values for the tooltip stay out of a page if they would add more than this.
MAX_DETAIL_BYTES = 3_000_000

_LIVE_ONLY = {"layout", "tooltip", "tabbable", "_esm", "_css", "_marks", "_scene", "_linked"}
_LIVE_ONLY |= {"_request", "_reply", "_noise", "_comm_id", "_stop", "_ahead"}
# These draw on columns that a page must not hold.
_LIVE_ONLY |= {"_names", "_panel", "_passing", "_filters", "_pinned_text"}


#: From a change of options to the options and the picture that it leads to.
Evaluate = Callable[[Options], tuple[Options, Any]]
#: From a picture to the marks that a page holds of it.
PageMarks = Callable[[Any], Any]
#: One stored fit, as js/src/page/model.ts reads it.
Fit = dict[str, Any]


@dataclass(frozen=True)
class Ladder:
    """An option's values, from the view's own to the least wanted. ``fixed`` go with each."""

    name: str
    values: list[Any]
    fixed: Options


def store_view(
    view: View[Any],
    blobs: BlobStore,
    *,
    bundle_name: str,
    state: Mapping[str, Any],
    usual: Mapping[str, Any],
    wanted: Mapping[str, Any],
    ladder: Ladder | None,
    evaluate: Evaluate,
    page_marks: PageMarks,
) -> int:
    """With a fit for each combination of the ``usual`` and ``wanted`` options' values.

    If there are none, with the stops of the ``ladder`` that there is room for.
    """
    stored = _stored_values(view, usual, wanted)
    state = {**view.get_state([key for key in view.keys if key not in _LIVE_ONLY]), **state}
    maker = _Fits(view, blobs, evaluate, page_marks, state.get("show_panel", False))
    if ladder is None or stored:
        fits = maker.of_all(stored)
    else:
        stored, fits = maker.of_ladder(ladder)
    start = {
        "script": bundle(f"{bundle_name}.js"),
        "state": state,
        "stored": [[name, to_wire(values)] for name, values in stored.items()],
        "first": [_nearest(values, _in_force(view, name)) for name, values in stored.items()],
        "fits": fits,
    }
    return blobs.add(pack(start))


def _stored_values(
    view: View[Any], usual: Mapping[str, Any], wanted: Mapping[str, Any]
) -> dict[str, list[Any]]:
    known = view.option_traits()
    check_keywords("save", wanted, known)
    stored = {}
    for name, given in {**usual, **wanted}.items():
        if not (known[name].recomputes and name in view.keys):
            raise ValueError(
                f"save: {name} needs no stored fits, or has no control in a page. "
                f"Set view.{name} before saving."
            )
        several = isinstance(given, Iterable) and not isinstance(given, str | Mapping)
        listed = list(itertools.islice(given, MAX_FITS + 1)) if several else [given]
        if not listed or any(value is None for value in listed):
            raise ValueError(f"save: {name} must list the values to store; found {given!r}.")
        values = list({repr(v): v for v in map(known[name].coerce, listed)}.values())
        stored[name] = sorted(values) if all(map(_is_number, values)) else values
    if _n_fits(stored) > MAX_FITS:  # those asked for come before the view's usual ones
        stored = {name: values for name, values in stored.items() if name in wanted}
    if _n_fits(stored) > MAX_FITS:
        raise ValueError(
            f"save: a page stores at most {MAX_FITS} fits, one for each combination of "
            f"{' and '.join(stored)}. List fewer values."
        )
    return stored


def _n_fits(stored: Mapping[str, list[Any]]) -> int:
    return math.prod(len(values) for values in stored.values())


class _Fits:
    """The fits of one page, as they are added to its blobs."""

    def __init__(
        self,
        view: View[Any],
        blobs: BlobStore,
        evaluate: Evaluate,
        page_marks: PageMarks,
        has_panel: bool,
    ) -> None:
        self._view = view
        self._blobs = blobs
        self._evaluate = evaluate
        self._page_marks = page_marks
        self._has_panel = has_panel
        self._current = view.option_values()
        self._marks: tuple[Any, int] = None, -1

    def of_all(self, stored: Mapping[str, list[Any]]) -> list[Fit]:
        """In the order of ``itertools.product``."""
        # β has no effect on a hard fit, so a list of its values asks for soft ones.
        soft = {"hard": False} if "beta" in stored and self._current.get("hard") else {}
        fits: list[Fit] = []
        for values in progress(list(itertools.product(*stored.values())), "Storing fits"):
            fit = self._add({**soft, **dict(zip(stored, values, strict=True))}, _n_fits(stored))
            if fit is None or self._blobs.size > MAX_PAGE_BYTES:
                raise ValueError(
                    f"save: the page would pass {MAX_PAGE_BYTES // 10**6} MB after {len(fits) + 1} "
                    "fits. Store fewer; those with a low beta are the largest."
                )
            fits.append(fit)
        return self._completed(fits)

    def of_ladder(self, ladder: Ladder) -> tuple[dict[str, list[Any]], list[Fit]]:
        """As many stops as leave the page small, and leave each cluster its explanation."""
        view = self._view
        values = ladder.values
        if self._has_panel and isinstance(view, ExplainedView):
            values = values[: view.most_explained_fits or len(values)]
        fits: dict[Any, Fit] = {}
        for value in progress(values, "Storing fits"):
            limit = MAX_LADDER_BYTES if fits else math.inf
            fit = self._add({**ladder.fixed, ladder.name: value}, len(values), limit)
            if fit is None:
                break
            fits[value] = fit
        stored = {ladder.name: sorted(fits)} if len(fits) > 1 else {}
        return stored, self._completed([fits[value] for value in sorted(fits)])

    def _add(self, given: Options, n_fits: int, most_bytes: float = math.inf) -> Fit | None:
        """None if the page would then be too large."""
        view = self._view
        blobs = self._blobs
        options, picture = self._evaluate(given)
        if self._marks[1] < 0 or picture.marks is not self._marks[0]:
            packed = _packed_marks(view, picture.marks, self._page_marks(picture))
            self._marks = picture.marks, blobs.add(packed)
        scene = pack(to_wire(picture.scene))
        records = pack(_other_records(view, picture, n_fits, self._has_panel))
        if blobs.size + page_size(scene) + page_size(records) > most_bytes:
            return None
        is_clustered = isinstance(picture, ClusterPicture)
        return {
            "marks": self._marks[1],
            "scene": blobs.add(scene),
            "records": blobs.add(records),
            "options": _adjusted(view, self._current, options),
            "merged_into": picture.clusters.merged_into.tolist() if is_clustered else None,
        }

    def _completed(self, fits: list[Fit]) -> list[Fit]:
        """What one fit adjusts, the others must set back."""
        usual = {name: to_wire(self._current[name]) for fit in fits for name in fit["options"]}
        return [{**fit, "options": usual | fit["options"]} for fit in fits]


def _other_records(view: View[Any], picture: Any, n_fits: int, has_panel: bool) -> dict[str, Any]:
    """The traits besides the marks and the scene that go with a picture."""
    records = {"_linked": view.linked_record(picture)} if isinstance(view, ClusterView) else {}
    if isinstance(view, ExplainedView):
        records |= view.saved_records(picture, n_fits, has_panel)
    if isinstance(view, TableView):
        records["_noise"] = view.noise_record(picture)
    return records


def _adjusted(view: View[Any], current: Options, options: Options) -> Options:
    """The options that differ in a stored fit. The page makes the selection follow by itself."""
    names = (name for name in options if name in view.keys and name != "selected")
    changed = (name for name in names if options[name] is not current[name])
    return {n: to_wire(options[n]) for n in changed if to_wire(options[n]) != to_wire(current[n])}


def _packed_marks(view: View[Any], marks: Any, page_marks: Any) -> bytes:
    plain = pack(to_wire(marks))
    if page_marks is marks:
        return plain
    rich = pack(to_wire(page_marks))
    extra = page_size(rich) - page_size(plain)
    if extra <= MAX_DETAIL_BYTES:
        return rich
    if getattr(view, "hover", None):
        warn_user(
            f"The hover columns would add {extra / 1e6:.1f} MB to the page, so they are left out. "
            f"Name fewer or shorter ones to stay under {MAX_DETAIL_BYTES / 1e6:.0f} MB.",
        )
    return plain


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _in_force(view: View[Any], name: str) -> Any:
    """An option's value, or what the model chose in place of None."""
    candidates = (
        getattr(view, name),
        getattr(view.model, f"{name}_", None),
        getattr(view.model, name, None),
    )
    return next((value for value in candidates if value is not None), None)


def _nearest(values: list[Any], value: Any) -> int:
    """The position of the stored value at which the page opens."""
    if value in values:
        return values.index(value)
    if not all(map(_is_number, [value, *values])):
        return 0
    warp = math.log if min(value, *values) > 0 else float
    value = min(value, values[-1])  # a hard fit's beta is infinite
    return min(range(len(values)), key=lambda i: abs(warp(values[i]) - warp(value)))
