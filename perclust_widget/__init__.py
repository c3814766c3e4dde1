"""Jupyter widgets that summarise a cluttered picture by clustering in the space the viewer sees.

>>> import perclust_widget as pc
>>> view = pc.Scatter(pc.datasets.penguins(), "bill_length_mm", "body_mass_g")
"""

import importlib as _importlib
import typing as _typing

from .pickles import find_former_modules as _find_former_modules

if _typing.TYPE_CHECKING:
    from . import channels, datasets, info
    from .data.files import read_table
    from .data.tree import Tree
    from .models.bundling import bundle_lines
    from .models.clustering.curve import anneal
    from .models.clustering.hard import HardClustering
    from .models.clustering.histogram import HistogramClustering
    from .models.clustering.kmedians import KMedians
    from .models.clustering.pairwise import PairwiseClustering
    from .models.clustering.representative import representative_sample
    from .models.clustering.sample_score import score_sample
    from .models.clustering.soft import SoftClustering
    from .models.embedding import GroupEmbedding
    from .models.explain import explain
    from .models.gabor import gabor_histograms
    from .models.sammon import sammon
    from .models.summary_tree import summarize_tree
    from .perception.distortion import Distortion
    from .views.base.link import link
    from .views.curve.widget import RateDistortion
    from .views.explore.widget import explore
    from .views.groups.widget import GroupMap
    from .views.parallel.widget import Parallel
    from .views.scatter.widget import Scatter
    from .views.studio.widget import Studio
    from .views.tree.widget import SummaryTree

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
    "explain",
    "explore",
    "gabor_histograms",
    "info",
    "link",
    "read_table",
    "representative_sample",
    "sammon",
    "score_sample",
    "summarize_tree",
]

# Names load on first use, so that a script that only fits a model never imports a widget.
_MODULES = ("channels", "datasets", "info")
_HOMES = {
    "Distortion": "perception.distortion",
    "GroupEmbedding": "models.embedding",
    "GroupMap": "views.groups.widget",
    "HardClustering": "models.clustering.hard",
    "HistogramClustering": "models.clustering.histogram",
    "KMedians": "models.clustering.kmedians",
    "PairwiseClustering": "models.clustering.pairwise",
    "Parallel": "views.parallel.widget",
    "RateDistortion": "views.curve.widget",
    "Scatter": "views.scatter.widget",
    "SoftClustering": "models.clustering.soft",
    "Studio": "views.studio.widget",
    "SummaryTree": "views.tree.widget",
    "Tree": "data.tree",
    "anneal": "models.clustering.curve",
    "bundle_lines": "models.bundling",
    "explain": "models.explain",
    "explore": "views.explore.widget",
    "gabor_histograms": "models.gabor",
    "link": "views.base.link",
    "read_table": "data.files",
    "representative_sample": "models.clustering.representative",
    "score_sample": "models.clustering.sample_score",
    "sammon": "models.sammon",
    "summarize_tree": "models.summary_tree",
}


def _load(name: str) -> _typing.Any:
    if name in _MODULES:
        value = _importlib.import_module(f".{name}", __name__)
    elif name in _HOMES:
        value = getattr(_importlib.import_module(f".{_HOMES[name]}", __name__), name)
    else:
        from .data.checks import suggestion

        raise AttributeError(f"perclust_widget has no {name!r}.{suggestion(name, __all__)}")
    globals()[name] = value
    return value


# A type checker that saw this would accept any name.
if not _typing.TYPE_CHECKING:
    __getattr__ = _load

_find_former_modules()


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
