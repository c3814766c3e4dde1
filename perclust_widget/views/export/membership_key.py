"""The legend for memberships, which shows only while a cluster is selected.

It keeps its room meanwhile, because Vega does not make a chart larger after a click.
"""

from collections.abc import Iterator
from typing import Any

import altair as alt

from .lettering import properties, unit_charts

MEMBERSHIP_TITLE = "Opacity: how surely a row belongs"
#: A symbol that draws nothing.
_NO_SYMBOL = "M0,0"


def with_key_last(layers: list[Any]) -> list[Any]:
    """The layers, with the legend moved to a last one, where it leaves no gap between others."""
    keys = []
    for opacity in _keyed(layers):
        color = properties(opacity["legend"])["symbolFillColor"]
        nothing = alt.Chart({"values": []}).mark_point(filled=True, color=color, aria=False)
        keys.append(nothing.encode(alt.Opacity(**opacity)))
        opacity["legend"] = None
    return layers + keys


def show_key_while(layers: list[Any], condition: str) -> None:
    """``condition`` is a Vega expression."""
    for opacity in _keyed(layers):
        properties(opacity["legend"]).update(
            symbolType={"expr": f"{condition} ? 'circle' : '{_NO_SYMBOL}'"},
            titleOpacity={"expr": f"{condition} ? 1 : 0"},
            labelOpacity={"expr": f"{condition} ? 1 : 0"},
        )


def _keyed(layers: list[Any]) -> Iterator[dict[str, Any]]:
    """The opacity encodings that have this legend."""
    for unit in unit_charts(layers):
        opacity = properties(properties(unit["encoding"]).get("opacity"))
        if properties(opacity.get("legend")).get("title") == MEMBERSHIP_TITLE:
            yield opacity
