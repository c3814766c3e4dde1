"""An exploration as one page, in which the link needs no Python. js/src/page/link.ts reads it."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..base.front_end import bundle
from ..base.wire import to_wire
from ..export.page import BlobStore, pack, page_bytes
from ..parallel.widget import Parallel
from ..scatter.widget import Scatter
from .bridge import marks_of_lines

#: The options whose fits leave the scatterplot's marks, and so the link, as they are.
_STORABLE = ("beta", "n_clusters", "hard")


def linked_page(
    scatter: Scatter,
    parallel: Parallel,
    title: str | None,
    reasons: Sequence[str],
    wanted: Mapping[str, Any],
) -> bytes:
    for name in wanted:
        if name not in _STORABLE:
            raise ValueError(
                f"save: an exploration stores fits for {', '.join(_STORABLE)}; found {name}=."
            )
    blobs = BlobStore()
    link = {
        "title": title,
        "reasons": list(reasons),
        "marks_of_lines": marks_of_lines(scatter.picture.rows, parallel.picture.rows),
        "n_rows": parallel.picture.rows.n_shown,
        "panels": parallel.saved_panels(),
        "selection": parallel.saved_selection(parallel.picture),
    }
    # The parallel coordinates' selection is explained in the scatterplot's panel.
    contents = {
        "second": parallel.stored_in(blobs, {}, show_panel=False),
        "link": blobs.add(pack(to_wire(link))),
        # Last, as its ladder takes the room that is left.
        "start": scatter.stored_in(
            blobs, wanted, show_panel=scatter.show_panel or parallel.show_panel
        ),
    }
    fallback = scatter.still_preview().markup() + parallel.still_preview().markup()
    style = "".join(bundle(f"{name}.css") for name in ("page", "scatter", "parallel"))
    return page_bytes(title or "Exploration", fallback, bundle("page.js"), style, blobs, contents)
