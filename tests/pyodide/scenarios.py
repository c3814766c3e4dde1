"""Work for every view and method, small and large. It prints what each came to, as JSON."""

import json
import tempfile
import traceback
import warnings

import numpy as np

import perclust_widget as pc
from perclust_widget.data import progress

rng = np.random.default_rng(0)
PENGUINS = pc.datasets.penguins()
BEAKS = PENGUINS, "bill_length_mm", "bill_depth_mm"
GROUP = rng.integers(3, size=320_000)
MANY = rng.normal(size=(len(GROUP), 4)) + 9 * np.eye(3, 4)[GROUP]
KINDS = {
    "x": MANY[:30_000, 0],
    "y": MANY[:30_000, 1],
    "kind": np.array(list("abc"))[GROUP[:30_000]],
}
SHARES = np.eye(3)[GROUP] * 0.7 + rng.dirichlet([1, 1, 1], len(GROUP)) * 0.3


def used(view):
    """Show, select, link and save a view. Returns the share of its rows that all clusters hold."""
    view._repr_mimebundle_()
    view.selected = range(len(view.to_frame()))
    share = float(view.membership.mean())
    view.selected = []
    view.show_linked(np.ones(len(view.membership)))
    if hasattr(view, "shuffled"):
        view.outliers(3)
    with tempfile.TemporaryDirectory() as folder:
        view.save(f"{folder}/view.html")
    return share


def explained(view):
    """Ask for the names and the panel as a browser does. Returns the selection's size."""
    for question in {"names": True}, {"page": 1}:
        view._answer(question)
    assert "texts" in view._names and "charts" in view._panel, (view._names, view._panel)
    view.describe()
    return view._panel["n_rows"]


def explored(data):
    view = pc.explore(data)
    view._page({})
    return len(view.parallel.columns)


WORDY = PENGUINS.assign(note=[f"bird {i} near {place}" for i, place in enumerate(PENGUINS.island)])
BOX = [(35, 15), (50, 15), (50, 20), (35, 20)]
SCENARIOS = {
    "explore": lambda: explored(PENGUINS),
    "region": lambda: explained(pc.Scatter(WORDY, *BEAKS[1:], region=BOX, n_clusters=3)),
    "search": lambda: explained(pc.Parallel(WORDY, search="dream", classes={"sex": [None]})),
    "facets": lambda: pc.Scatter(*BEAKS, facet="sex", n_clusters=2).differences()["share"].sum(),
    "stars": lambda: used(pc.Scatter(MANY[:300], 0, 1, glyph=pc.channels.Star(1, 2, 3))),
    "levels": lambda: used(pc.SummaryTree(PENGUINS, levels=["species", "sex"], style="treemap")),
    "errors": lambda: explained(
        pc.GroupMap(SHARES[:344], data=PENGUINS, truth=GROUP[1:345], selected_errors=[(0, 1)])
    ),
    "score": lambda: pc.score_sample(MANY[:500], [0, 1, 2]).distortion,
    "scatter": lambda: used(pc.Scatter(*BEAKS, show_noise=True)),
    "channels": lambda: used(
        pc.Scatter(*BEAKS, color="sex", size="body_mass_g", tilt="flipper_length_mm")
    ),
    "many classes": lambda: used(pc.Scatter(KINDS, "x", "y", color="kind", n_clusters=6)),
    "many rows": lambda: used(pc.Scatter(MANY[:110_000], 0, 1, n_clusters=25, hard=True)),
    "cells": lambda: used(pc.Scatter(MANY, 0, 1, n_clusters=3)),
    "stand-ins": lambda: used(pc.Scatter(MANY, 0, 1, color=2, n_clusters=3)),
    "many explained": lambda: explained(pc.Scatter(MANY, 0, 1, n_clusters=3, selected=[0])),
    "many explored": lambda: explored(MANY[:110_000]),
    "few lines": lambda: used(pc.Parallel(PENGUINS[::10], n_clusters=3)),
    "few numbers": lambda: used(pc.Parallel(MANY[:30], n_clusters=3)),
    "many images": lambda: used(pc.GroupMap(SHARES[:30_000], images=np.zeros((30_000, 2, 2)))),
    "bands": lambda: used(pc.Parallel(PENGUINS, hard=False)),
    "bundles": lambda: used(pc.Parallel(MANY[:9_000], mode="bundles", n_clusters=3)),
    "sampled lines": lambda: pc.Parallel(MANY, n_clusters=3).model.distortion_,
    "tree": lambda: used(pc.SummaryTree(pc.datasets.flare(), max_nodes=20)),
    "map": lambda: used(pc.GroupMap(SHARES[:200], images=np.zeros((200, 4, 4)), n_components=3)),
    "map of cells": lambda: used(pc.GroupMap(SHARES)),
    "studio": lambda: pc.Studio(PENGUINS, n_clusters=2).compare()["n_clusters"].sum(),
    "curve": lambda: pc.RateDistortion(pc.Scatter(*BEAKS), betas=[0.1]).to_frame()["rate"][0],
    "histograms": lambda: pc.HistogramClustering(3).fit(SHARES[:4_000] * 50).rate_,
    "pairs": lambda: pc.PairwiseClustering(3).fit(1.0 * (GROUP[:60, None] != GROUP[:60])).rate_,
    "sample": lambda: pc.representative_sample(MANY[:7_000], 3).weights.max(),
    "textures": lambda: pc.gabor_histograms(pc.datasets.textures().images[:2]).sum(),
}


def outcome(scenario):
    try:
        return float(scenario())
    except Exception:
        return traceback.format_exc(-3)


if __name__ == "__main__":
    progress._PATIENCE = 0  # so that every loop shows its bar
    warnings.simplefilter("error", RuntimeWarning)
    print(json.dumps({name: outcome(scenario) for name, scenario in SCENARIOS.items()}))
