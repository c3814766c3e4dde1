"""A widget of controls for other widgets."""

from collections.abc import Callable, Mapping
from typing import Any

import traitlets

from .interrupts import interruptible
from .options import OptionError
from .sync import Synced
from .wire import to_wire

OnChange = Callable[[Mapping[str, Any]], None]


class Relay(Synced):
    """Draws a record, and hands each change from the browser to a function, which may refuse it."""

    _change = traitlets.Any().tag(sync=True)

    def __init__(self, bundle_name: str, on_change: OnChange, **traits: Any) -> None:
        super().__init__(bundle_name, **traits)
        self._on_change = on_change

    def show(self, scene: object) -> None:
        self._scene = to_wire(scene)

    def _apply(self, changes: Mapping[str, Any]) -> None:
        super()._apply(changes)
        try:
            with interruptible():
                self._on_change(changes.get("_change") or {})
        except ValueError as refusal:
            raise OptionError(str(refusal)) from refusal
