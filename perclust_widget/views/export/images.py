"""An Altair chart as an SVG, PNG or PDF file."""

from collections.abc import Callable, Iterator
from typing import Any

IMAGE_SUFFIXES = (".svg", ".png", ".pdf")
_PIXEL_RATIO = 2
#: The style of marks that only serve the pointer.
LIVE_ONLY = "perclust-live-only"


def image_bytes(make_chart: Callable[[], Any], suffix: str) -> bytes:
    """The chart is made only once it is known that it can be rendered."""
    try:
        import vl_convert
    except ImportError:
        raise ImportError(
            f"Saving a {suffix} file needs vl-convert: pip install 'perclust-widget[export]'. "
            "An .html page needs nothing more."
        ) from None
    import altair as alt

    # What the user has set for their own charts must not change ours.
    with alt.theme.enable("default"), alt.data_transformers.enable("default"):
        spec = make_chart().to_dict()
    _make_still(spec)
    if suffix == ".svg":
        return vl_convert.vegalite_to_svg(spec, allowed_base_urls=[]).encode()
    if suffix == ".png":
        return vl_convert.vegalite_to_png(spec, scale=_PIXEL_RATIO, allowed_base_urls=[])
    return vl_convert.vegalite_to_pdf(spec, allowed_base_urls=[])


def _make_still(spec: dict[str, Any]) -> None:
    """Leave out what serves the pointer, and the key to p(c|x) if nothing is selected."""
    from .membership_key import MEMBERSHIP_TITLE

    is_lit = any("value" in param for param in spec.get("params", ()) if "select" in param)
    for part in _parts(spec):
        opacity = part.get("encoding", {}).get("opacity", {})
        if not is_lit and (opacity.get("legend") or {}).get("title") == MEMBERSHIP_TITLE:
            opacity["legend"] = None
        if part.get("mark", {}).get("style") == LIVE_ONLY:
            part["transform"] = [{"filter": "false"}, *part.get("transform", ())]


def _parts(spec: dict[str, Any]) -> Iterator[dict[str, Any]]:
    yield spec
    for name in ("layer", "concat", "hconcat", "vconcat"):
        for part in spec.get(name, ()):
            yield from _parts(part)
