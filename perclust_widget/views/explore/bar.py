"""The bar over an exploration."""

from collections.abc import Callable, Mapping
from typing import Any

import traitlets

from ..base.interrupts import interruptible
from ..base.options import OptionError
from ..base.sync import Synced
from ..base.wire import to_wire
from .scene import ExploreScene


class Bar(Synced):
    """Draws the choices, hands a change of them to a function, and offers the whole page."""

    title = traitlets.Unicode(None, allow_none=True).tag(sync=True)
    show_controls = traitlets.Bool(True).tag(sync=True)
    _change = traitlets.Any().tag(sync=True)

    def __init__(
        self, on_change: Callable[[Mapping[str, Any]], None], page: Callable[[], bytes]
    ) -> None:
        super().__init__("explore")
        self._on_change = on_change
        self._page = page

    def show(self, scene: ExploreScene) -> None:
        self._scene = to_wire(scene)

    def _download(self) -> bytes:
        return self._page()

    def _apply(self, changes: Mapping[str, Any]) -> None:
        super()._apply(changes)
        try:
            with interruptible():
                self._on_change(changes.get("_change") or {})
        except ValueError as refusal:
            raise OptionError(str(refusal)) from refusal
