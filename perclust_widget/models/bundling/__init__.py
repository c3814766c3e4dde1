"""Visual clustering in parallel coordinates: lines bend into bundles of least energy."""

from .lines import Bundles, bundle_lines

__all__ = ["Bundles", "bundle_lines"]
