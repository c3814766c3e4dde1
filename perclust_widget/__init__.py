"""Jupyter widgets that summarise a cluttered picture by clustering in the space the viewer sees.

>>> import perclust_widget as pc
>>> view = pc.Scatter(pc.datasets.penguins(), "bill_length_mm", "body_mass_g")
"""

import importlib as _importlib
import typing as _typing

if _typing.TYPE_CHECKING:
    from . import datasets, info
    from .data.files import read_table
    from .data.tree import Tree
    from .models.annealing import anneal
    from .models.bundling import bundle_lines
    from .models.embedding import GroupEmbedding
    from .models.gabor import gabor_histograms
    from .models.hard import HardClustering
    from .models.histogram import HistogramClustering
    from .models.kmedians import KMedians
    from .models.pairwise import PairwiseClustering
    from .models.sammon import sammon
    from .models.sample import representative_sample
    from .models.soft import SoftClustering
    from .models.summary_tree import summarize_tree
    from .perception import channels
    from .perception.distortion import Distortion
    from .widgets.group_map import GroupMap
    from .widgets.linking import link
    from .widgets.parallel import Parallel
    from .widgets.rate_distortion import RateDistortion
    from .widgets.scatter import Scatter
    from .widgets.studio import Studio
    from .widgets.summary_tree import SummaryTree

__version__ = "0.1.0"

__all__ = [
    "Distortion",
    "GroupEmbedding",
    "GroupMap",
    "HardClustering",
    "HistogramClustering",
    "KMedians",
    "PairwiseClustering",
    "Parallel",
    "RateDistortion",
    "Scatter",
    "SoftClustering",
    "Studio",
    "SummaryTree",
    "Tree",
    "anneal",
    "bundle_lines",
    "channels",
    "datasets",
    "gabor_histograms",
    "info",
    "link",
    "read_table",
    "representative_sample",
    "sammon",
    "summarize_tree",
]

# Names load on first use, so that a script that only fits a model never imports a widget.
_MODULES = {"datasets": "datasets", "info": "info", "channels": "perception.channels"}
_HOMES = {
    "Distortion": "perception.distortion",
    "GroupEmbedding": "models.embedding",
    "GroupMap": "widgets.group_map",
    "HardClustering": "models.hard",
    "HistogramClustering": "models.histogram",
    "KMedians": "models.kmedians",
    "PairwiseClustering": "models.pairwise",
    "Parallel": "widgets.parallel",
    "RateDistortion": "widgets.rate_distortion",
    "Scatter": "widgets.scatter",
    "SoftClustering": "models.soft",
    "Studio": "widgets.studio",
    "SummaryTree": "widgets.summary_tree",
    "Tree": "data.tree",
    "anneal": "models.annealing",
    "bundle_lines": "models.bundling",
    "gabor_histograms": "models.gabor",
    "link": "widgets.linking",
    "read_table": "data.files",
    "representative_sample": "models.sample",
    "sammon": "models.sammon",
    "summarize_tree": "models.summary_tree",
}


def __getattr__(name: str) -> _typing.Any:
    if name in _MODULES:
        value = _importlib.import_module(f".{_MODULES[name]}", __name__)
    elif name in _HOMES:
        value = getattr(_importlib.import_module(f".{_HOMES[name]}", __name__), name)
    else:
        from .data.checks import suggestion

        raise AttributeError(f"perclust_widget has no {name!r}.{suggestion(name, __all__)}")
    globals()[name] = value
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
