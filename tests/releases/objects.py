"""Things that a user may have pickled, and what they answer. It uses public names alone.

Run as a script under a release, it pickles them with their answers into the file named.
"""

import pickle
import sys

import numpy as np
import pandas as pd
import polars as pl

import perclust_widget as pc

ch = pc.channels
PENGUINS = pc.datasets.penguins().dropna()
NUMBERS = PENGUINS[["bill_length_mm", "bill_depth_mm", "body_mass_g"]]
TABLE = PENGUINS.assign(paint=np.resize(["red", "teal", "#102030"], len(PENGUINS)), zero=0.0)
SHARES = np.random.default_rng(0).dirichlet([0.5] * 4, 60)
NODES = {"id": ["r", "a", "b", "c"], "parent": [None, "r", "r", "a"], "value": [0, 1, 5, 3]}
CHANNELS = {
    "plane": [ch.Position("bill_length_mm", "bill_depth_mm"), ch.Hue("species"), ch.Shape("sex")],
    "city": [ch.Position("bill_length_mm", distortion="manhattan"), ch.Size("body_mass_g")],
    "squares": [ch.Position("bill_length_mm", distortion="sqeuclidean"), ch.Color("paint")],
    "ramps": [kind("body_mass_g") for kind in (ch.Color, ch.Luminance, ch.Saturation, ch.Depth)],
    "turns": [ch.Tilt("body_mass_g"), ch.Tilt("bill_depth_mm", period=None)],
    "tensor": [ch.Ellipse("bill_length_mm", "zero", "bill_depth_mm")],
}


def clusterings():
    """Each fitted estimator, with rows to ask it about."""
    for distance in "euclidean", "sqeuclidean", "manhattan":
        yield pc.SoftClustering(4, distortion=distance).fit(NUMBERS), NUMBERS
        yield pc.HardClustering(4, distortion=distance, centroid="mean").fit(NUMBERS), NUMBERS
    for channels in CHANNELS.values():
        yield pc.SoftClustering(3, distortion=pc.Distortion(channels, 1.5)).fit(TABLE), TABLE
    yield pc.SoftClustering(6, beta=4).fit(NUMBERS), NUMBERS  # some merge
    yield pc.KMedians(3).fit(NUMBERS), NUMBERS
    yield pc.KMedians(3, missing="partial").fit(NUMBERS.mask(NUMBERS < 15)), NUMBERS
    yield pc.HistogramClustering(3).fit(SHARES * 50), SHARES
    yield pc.anneal(NUMBERS, [3, 30], n_clusters=3)[1], NUMBERS
    gapped = pc.datasets.penguins()
    yield pc.Scatter(gapped, "bill_length_mm", "body_mass_g", y_scale="symlog").model, NUMBERS
    yield pc.Scatter(gapped, "bill_length_mm", "body_mass_g", color="island").model, TABLE
    backwards = NUMBERS.iloc[:, ::-1]
    yield pc.Parallel(gapped, list(backwards), distortion="sqeuclidean").model, backwards


def objects():
    """Each object with its kind, and rows to ask it about."""
    yield from (("clustering", model, rows) for model, rows in clusterings())
    yield "unfitted", pc.SoftClustering(3, distortion=pc.Distortion(CHANNELS["plane"])), TABLE
    yield "pairwise", pc.PairwiseClustering(3).fit(np.abs(SHARES[:, :1] - SHARES[:, 0])), None
    yield "embedding", pc.GroupEmbedding().fit(SHARES), SHARES
    yield from (("distortion", pc.Distortion(each), TABLE[:20]) for each in CHANNELS.values())
    records = np.array(list(zip(*NODES.values(), strict=True)), [(name, "O") for name in NODES])
    for table in NODES, pd.DataFrame(NODES), pl.DataFrame(NODES), records:
        yield "tree", pc.Tree.from_frame(table), None
    yield "tree", pc.Tree.from_paths({"a/b": 2, "a/c": 1, "d": 4}), None
    yield "summaries", pc.summarize_tree(pc.datasets.flare(), 9), None
    yield "summaries", pc.SummaryTree(pc.datasets.flare(), root="vis", max_nodes=9).summaries, None
    yield "curve", pc.anneal(NUMBERS, [3, 30], n_clusters=3, distortion="sqeuclidean"), None
    yield "bundles", pc.bundle_lines(NUMBERS[:40]), None
    yield "record", pc.representative_sample(NUMBERS, 5), None
    yield "record", pc.info.blahut_arimoto([1, 2], [[0, 1], [1, 0]], 2), None


def attributes(value):
    return {name: item for name, item in vars(value).items() if not name.startswith("_")}


def fitted(model):
    return {name: item for name, item in attributes(model).items() if name.endswith("_")}


def tree_answers(tree, _rows):
    selected = pc.SummaryTree(tree, n_nodes=3, max_nodes=3, selected=[0, 1, 2]).selected_rows()
    return [tree.to_frame(), tree.path(3), type(selected).__name__, str(selected)]


ANSWERS = {
    "clustering": lambda model, rows: [
        *(fitted(model), model.labels_, model.predict(rows), model.predict_proba(rows)),
        pc.GroupEmbedding(n_init=1).fit(model).weights_,
    ],
    "unfitted": lambda model, rows: [repr(model), model.fit(rows).labels_],
    "pairwise": lambda model, _: [fitted(model), pc.GroupMap(model).to_frame()["weight"]],
    "embedding": lambda model, rows: [fitted(model), model.transform(rows)],
    "distortion": lambda distortion, rows: [repr(distortion), distortion.pairwise(rows)],
    "tree": tree_answers,
    "summaries": lambda result, _: [result.to_frame(), str(result[7]), result[7].labels],
    "curve": lambda curve, _: [curve.to_frame(), curve.critical_betas, curve[1].labels_],
    "bundles": lambda bundles, _: [bundles.controls, *bundles.curves(4)],
    "record": lambda record, _: attributes(record),
}

if __name__ == "__main__":
    stored = [
        (kind, pickle.dumps(value), rows, ANSWERS[kind](value, rows))
        for kind, value, rows in objects()
    ]
    with open(sys.argv[1], "wb") as file:
        pickle.dump((pc.__file__, stored), file)
