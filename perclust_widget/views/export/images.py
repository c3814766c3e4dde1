"""An Altair chart as an SVG, PNG or PDF file."""

from collections.abc import Callable
from typing import Any

IMAGE_SUFFIXES = (".svg", ".png", ".pdf")
_PIXEL_RATIO = 2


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
    if not any("value" in param for param in spec.get("params", ()) if "select" in param):
        _drop_membership_key(spec)
    if suffix == ".svg":
        return vl_convert.vegalite_to_svg(spec, allowed_base_urls=[]).encode()
    if suffix == ".png":
        return vl_convert.vegalite_to_png(spec, scale=_PIXEL_RATIO, allowed_base_urls=[])
    return vl_convert.vegalite_to_pdf(spec, allowed_base_urls=[])


def _drop_membership_key(spec: dict[str, Any]) -> None:
    """A still picture with nothing selected has no use for the key to p(c|x)."""
    from .charts import MEMBERSHIP_TITLE

    opacity = spec.get("encoding", {}).get("opacity", {})
    if (opacity.get("legend") or {}).get("title") == MEMBERSHIP_TITLE:
        opacity["legend"] = None
    for layer in (*spec.get("layer", ()), *spec.get("hconcat", ()), *spec.get("vconcat", ())):
        _drop_membership_key(layer)
