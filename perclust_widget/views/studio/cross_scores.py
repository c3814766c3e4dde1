"""Each design's clusters under every design's distortion."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from .kind import Kind


class CrossScorer:
    """A pair of designs is scored again only when one of them changes."""

    def __init__(self, kind: Kind[Any]) -> None:
        self._kind = kind
        self._known: dict[Hashable, float] = {}

    def scores(self, views: Sequence[Any], relative: bool) -> np.ndarray:
        """Whose clusters, by whose distortion; if ``relative``, over that of a single cluster."""
        kind = self._kind
        rows = kind.scored_rows(views)
        which_rows = rows.tobytes()
        known: dict[Hashable, float] = {}

        def score(view: Any, judge: Any) -> float:
            key = view and kind.fit_of(view), kind.fit_of(judge), which_rows
            known[key] = self._known[key] if key in self._known else kind.score(view, judge, rows)
            return known[key]

        found = np.array([[score(view, judge) for judge in views] for view in views])
        single = np.array([score(None, judge) for judge in views])
        self._known = known
        return found / np.where(single > 0, single, 1) if relative else found

    def forget(self) -> None:
        self._known = {}
