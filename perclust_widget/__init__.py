"""Jupyter widgets that summarise a cluttered picture by clustering in the space the viewer sees.

>>> import perclust_widget as pc
>>> view = pc.Scatter(pc.datasets.penguins(), "bill_length_mm", "body_mass_g")
"""

import importlib as _importlib
import typing as _typing

if _typing.TYPE_CHECKING:
    from . import datasets, info
    from .models.hard import HardClustering
    from .models.soft import SoftClustering
    from .widgets.scatter import Scatter

__version__ = "0.1.0"

__all__ = ["HardClustering", "Scatter", "SoftClustering", "datasets", "info"]

# Names load on first use, so that a script that only fits a model never imports a widget.
_MODULES = {"datasets": "datasets", "info": "info"}
_HOMES = {
    "HardClustering": "models.hard",
    "Scatter": "widgets.scatter",
    "SoftClustering": "models.soft",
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
