"""The bar over an exploration."""

from collections.abc import Callable

import traitlets

from ..base.relay import OnChange, Relay


class Bar(Relay):
    """It has the choices and their reasons, and offers the whole ``page`` for download."""

    title = traitlets.Unicode(None, allow_none=True).tag(sync=True)
    show_controls = traitlets.Bool(True).tag(sync=True)
    font_size = traitlets.Float(None, allow_none=True).tag(sync=True)

    def __init__(self, on_change: OnChange, page: Callable[[], bytes]) -> None:
        super().__init__("explore", on_change)
        self._page = page

    def _download(self) -> bytes:
        return self._page()
