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
    spec = make_chart().to_dict()
    if suffix == ".svg":
        return vl_convert.vegalite_to_svg(spec, allowed_base_urls=[]).encode()
    if suffix == ".png":
        return vl_convert.vegalite_to_png(spec, scale=_PIXEL_RATIO, allowed_base_urls=[])
    return vl_convert.vegalite_to_pdf(spec, allowed_base_urls=[])
