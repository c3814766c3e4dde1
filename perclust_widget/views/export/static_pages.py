"""Saved pages that stand in for widgets when a notebook is run and converted to HTML.

nbconvert and MyST-NB prefer a widget to any other form of the same output, and need the network
to draw it. So the pages go into an output of their own, which shows nothing. Its script, from
js/src/embed/, puts them in the widget's place. The widget's output stays as it is, so a live host
that is mistaken for a converter stays live.
"""

import json
import logging
import os
from collections.abc import Iterator
from typing import Protocol, runtime_checkable

import ipywidgets

from ...data.progress import kernel_request
from ..base.front_end import bundle

_log = logging.getLogger(__name__)

#: A caption, which may be empty, and an HTML file.
CaptionedPage = tuple[str, bytes]


@runtime_checkable
class HasPages(Protocol):
    def static_pages(self) -> list[CaptionedPage]: ...


def runs_unattended() -> bool:
    """Whether a program runs this cell, with no browser that could show a widget."""
    request = kernel_request()
    # A notebook that someone has open allows input(); nbclient, which the converters use, does not.
    forbids_input = bool(request) and request.get("content", {}).get("allow_stdin") is False
    return forbids_input and "VOILA_KERNEL_ID" not in os.environ  # Voilà's browser comes later


def watch_displays(view_class: type) -> None:
    """In an unattended run, publish pages whenever such a view, or a box with one, is shown."""
    if not runs_unattended():
        return
    from IPython import get_ipython

    # A box does not tell its children that it is shown, but IPython asks each of its formatters.
    # This one has nothing else to do for widgets.
    formatter = get_ipython().display_formatter.formatters["application/javascript"]
    for kind in (view_class, ipywidgets.Box):
        formatter.for_type(kind, _publish_pages)


def _publish_pages(widget: ipywidgets.Widget) -> None:
    if widget.comm is None or not runs_unattended():
        return
    try:
        pages = [{"caption": caption, "markup": page.decode()} for caption, page in _pages(widget)]
    except Exception:  # the notebook's results matter more than one picture
        _log.exception("The page that stands in for a view could not be made.")
        return
    if not pages:
        return
    from IPython.display import display

    record = {
        "model_id": widget.model_id,
        "pages": pages,
        "side_by_side": isinstance(widget, ipywidgets.HBox | ipywidgets.GridBox),
        "has_other_widgets": not all(isinstance(leaf, HasPages) for leaf in _leaves(widget)),
    }
    text = json.dumps(record).replace("<", "\\u003c")
    markup = (
        f'<script type="application/json" data-perclust-pages>{text}</script>'
        f'<script type="module">{bundle("embed.js")}</script>'
    )
    display({"text/html": markup, "text/plain": ""}, raw=True)


def _pages(widget: ipywidgets.Widget) -> Iterator[CaptionedPage]:
    for leaf in _leaves(widget):
        if isinstance(leaf, HasPages):
            yield from leaf.static_pages()


def _leaves(widget: ipywidgets.Widget) -> Iterator[ipywidgets.Widget]:
    """The open widgets in nested boxes. The studio and ``explore`` count as one each."""
    if widget.comm is None:
        return
    if isinstance(widget, HasPages) or not isinstance(widget, ipywidgets.Box):
        yield widget
    else:
        for child in widget.children:
            yield from _leaves(child)
