"""A panel of the studio."""

import traitlets

from ..base.relay import OnChange, Relay


class Panel(Relay):
    """``part`` is "steps" or "report", and ``kind`` is the studio's."""

    _part = traitlets.Unicode().tag(sync=True)
    _kind = traitlets.Unicode().tag(sync=True)

    def __init__(self, part: str, kind: str, on_change: OnChange) -> None:
        super().__init__("studio", on_change, _part=part, _kind=kind)
