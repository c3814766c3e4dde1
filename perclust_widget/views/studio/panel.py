"""A panel of the studio."""

from collections.abc import Callable, Mapping
from typing import Any

import traitlets

from ..base.interrupts import interruptible
from ..base.options import OptionError
from ..base.sync import Synced
from ..base.wire import to_wire
from .scene import Design, ReportScene


class Panel(Synced):
    """Draws a record, and hands each change from the browser to a function."""

    _part = traitlets.Unicode().tag(sync=True)
    _kind = traitlets.Unicode().tag(sync=True)
    _change = traitlets.Any().tag(sync=True)

    def __init__(
        self, part: str, kind: str, on_change: Callable[[Mapping[str, Any]], None]
    ) -> None:
        super().__init__("studio", _part=part, _kind=kind)
        self._on_change = on_change

    def show(self, scene: Design | ReportScene) -> None:
        self._scene = to_wire(scene)

    def _apply(self, changes: Mapping[str, Any]) -> None:
        super()._apply(changes)
        try:
            with interruptible():
                self._on_change(changes.get("_change") or {})
        except ValueError as refusal:
            raise OptionError(str(refusal)) from refusal
