"""One design's place in the studio: its view under a caption."""

import html
import inspect
from typing import Any

import ipywidgets

from ..base.cache import Cache
from ..export.code import source

_MAX_DIFFERENCES = 120


class Slot:
    def __init__(self, name: str, view: Any) -> None:
        self.name = name
        self.view = view
        self.cache = Cache()
        self._caption = ipywidgets.HTML()
        self.box = ipywidgets.VBox([view], layout={"min_width": "0"})

    def show_caption(self, current: Any | None) -> None:
        """Its name, and its options that are not those of the ``current`` view; None hides it."""
        self.box.children = (self.view,) if current is None else (self._caption, self.view)
        if current is not None:
            name, rest = (html.escape(text) for text in (self.name, self._differences(current)))
            self._caption.value = (
                f'<div class="perclust-design-caption mathjax_ignore" title="{rest}">'
                f"<b>{name}</b> {rest}</div>"
            )

    def close(self) -> None:
        parts = self._caption, self.box
        for widget in (*parts, *(part.layout for part in parts), self._caption.style, self.view):
            widget.close()

    def _differences(self, current: Any) -> str:
        known = self.view.option_traits()
        theirs = current.option_values()
        texts = [
            f"{name}={_written(value)}"
            for name, value in self.view.option_values().items()
            if not known[name].selects and value != theirs[name]
        ]
        text = ", ".join(texts).replace("pc.channels.", "")
        return text if len(text) <= _MAX_DIFFERENCES else f"{text[: _MAX_DIFFERENCES - 1]}…"


def _written(value: Any) -> str:
    """A function goes by its name."""
    return value.__name__ if inspect.isfunction(value) else source(value)
