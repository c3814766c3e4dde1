"""Record what the views draw, to show that a change of the code has left it alone.

`python -m scripts.record_outputs save before.json` records; `compare before.json` lists what
differs now. Run both on one machine: another processor may reach other local optima.
"""

import argparse
import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import perclust_widget as pc

#: Numbers may differ by this share, which allows for sums taken in another order.
TOLERANCE = 1e-5
#: Differences listed for each view.
MAX_LISTED = 12


def scatterplots() -> Iterator[tuple[str, Any]]:
    import duckdb

    penguins = pc.datasets.penguins()
    flights = pc.datasets.flights()
    beaks = (penguins, "bill_length_mm", "bill_depth_mm")
    channels = {"color": "species", "size": "body_mass_g", "shape": "island"}
    yield "plain", pc.Scatter(*beaks, selected=[1])
    yield "hard manhattan", pc.Scatter(*beaks, hard=True, distortion="manhattan")
    yield "soft manhattan", pc.Scatter(*beaks, distortion="manhattan", hover="sex")
    yield "annealed", pc.Scatter(*beaks, distortion="sqeuclidean", init="annealed")
    yield "rate", pc.Scatter(*beaks, rate=2, weight="body_mass_g")
    yield "channels", pc.Scatter(*beaks, **channels, selected=[0])
    yield "fused", pc.Scatter(*beaks, color="body_mass_g", integrality=1.5)
    yield "needles", pc.Scatter(*beaks, tilt="flipper_length_mm", depth="body_mass_g")
    yield "cells", pc.Scatter(flights, "time", "distance", y_scale="log", selected=[40])
    yield "lazy", pc.Scatter(duckdb.from_df(penguins), *beaks[1:], selected=[1])


def parallel_plots() -> Iterator[tuple[str, Any]]:
    import duckdb

    cars = pc.datasets.cars()
    iris = pc.datasets.iris()
    brushes = {"petal_length": [(1, 5)]}
    large = np.random.default_rng(0).gamma(2, size=(120_000, 5))
    yield "bands", pc.Parallel(cars, selected=[1])
    yield "twelve", pc.Parallel(iris, n_clusters=12, brushes=brushes)
    yield "soft", pc.Parallel(pc.datasets.penguins(), hard=False, selected=[0])
    yield "means", pc.Parallel(cars, distortion="sqeuclidean", quantiles=(0.25, 0.75))
    yield "bundles", pc.Parallel(iris, mode="bundles", flipped=["sepal_width"])
    yield "colored", pc.Parallel(iris, mode="lines", color="petal_width")
    yield "large", pc.Parallel(large)
    yield "lazy", pc.Parallel(duckdb.from_df(iris), brushes=brushes, selected=[1])


def other_views() -> Iterator[tuple[str, Any]]:
    flare = pc.datasets.flare()
    shares = np.random.default_rng(0).dirichlet([0.3] * 12, 400)
    scatter = pc.Scatter(pc.datasets.iris(), "petal_length", "sepal_width", n_clusters=4)
    textures = pc.datasets.textures().images[::4]
    histograms = pc.HistogramClustering(5).fit(pc.gabor_histograms(textures))
    gaps = np.linalg.norm(shares[:90, None] - shares[:90], axis=2)
    yield "tree", pc.SummaryTree(flare, selected=[2])
    yield "subtree", pc.SummaryTree(flare, root="vis", criterion="entropy", color_by="branch")
    yield "map", pc.GroupMap(shares, selected=[3])
    yield "drilled map", pc.GroupMap(shares, drill=[[0, 1, 2, 5]], n_components=3)
    yield "map of a fit", pc.GroupMap(scatter.model)
    yield "map of images", pc.GroupMap(histograms, images=textures)
    yield "map of pairs", pc.GroupMap(pc.PairwiseClustering(4).fit(gaps))
    yield "curve", pc.RateDistortion(scatter, betas=[1, 9, 50])


def plain(value: Any) -> Any:
    """A value as JSON, with arrays as lists."""
    if isinstance(value, dict) and "buffer" in value:
        return plain(np.frombuffer(value["buffer"], value["dtype"]).astype(float))
    if isinstance(value, pd.DataFrame):
        return json.loads(value.to_json(orient="split"))
    if isinstance(value, np.ndarray):
        return np.nan_to_num(value, nan=-1).tolist()
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value


def outputs_of(view: Any) -> dict[str, Any]:
    # Selections and data sets are numbered afresh in each chart.
    spec = view.to_altair().to_dict()
    spec["datasets"] = list(spec.get("datasets", {}).values())
    chart = re.sub(r"(selected_|view_|data-)[0-9a-f_]+", r"\1", json.dumps(spec))
    found = {
        **view.get_state(["_marks", "_scene"]),
        "chart": json.loads(chart),
        "frame": view.to_frame(),
        "code": view.to_code(),
    }
    if getattr(view, "selected", None):
        rows = view.selected_rows()
        found["n_selected"] = len(rows)
    return plain(found)


def outputs() -> dict[str, Any]:
    kinds = {"scatter": scatterplots, "parallel": parallel_plots, "other": other_views}
    return {
        f"{kind}: {name}": outputs_of(view)
        for kind, views in kinds.items()
        for name, view in views()
    }


def differences(before: Any, now: Any, place: str = "") -> Iterator[str]:
    if before == now:
        return
    if isinstance(before, dict) and isinstance(now, dict):
        for key in dict.fromkeys([*before, *now]):
            yield from differences(before.get(key), now.get(key), f"{place}.{key}")
    elif isinstance(before, list) and isinstance(now, list) and len(before) == len(now):
        pairs = enumerate(zip(before, now, strict=True))
        found = [line for i, pair in pairs for line in differences(*pair, f"{place}[{i}]")]
        yield from found if len(found) <= 3 else [f"{found[0]}, and {len(found) - 1} more"]
    elif not (isinstance(before, float) and np.isclose(before, now or 0, TOLERANCE, 1e-9)):
        yield f"{place}: {str(before)[:90]} → {str(now)[:90]}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=["save", "compare"])
    parser.add_argument("file", type=Path)
    arguments = parser.parse_args()
    now = outputs()
    if arguments.action == "save":
        arguments.file.write_text(json.dumps(now), encoding="utf-8")
        return 0
    before = json.loads(arguments.file.read_text(encoding="utf-8"))
    changed = {name: list(differences(before.get(name), now[name])) for name in now}
    for name, lines in changed.items():
        print(f"{name}: {'differs' if lines else 'the same'}", *lines[:MAX_LISTED], sep="\n    ")
    return int(any(changed.values()))


if __name__ == "__main__":
    sys.exit(main())
