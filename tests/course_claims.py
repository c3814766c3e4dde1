"""What each lesson says in words, as numbers. A function gets the variables of its notebook."""

import numpy as np
import pandas as pd
from pytest import approx
from scipy.signal import find_peaks
from scipy.spatial.distance import cdist, pdist
from scipy.special import softmax
from scipy.stats import entropy

import perclust_widget as pc


def tour(lesson):
    assert set(lesson.view.describe()["name"]) == set(lesson.penguins["species"])
    tree = pc.SummaryTree(pc.datasets.flare(), n_nodes=24, criterion="entropy").to_frame()
    assert "Strings" in set(tree["name"][tree["kind"] == "node"])
    is_wrong = lesson.probabilities.idxmax(axis=1) != lesson.measured["species"].astype(str)
    assert 10 < is_wrong.sum() < 30


def entropy_and_information(lesson):
    lesson.heads.value = 0.9
    assert lesson.bits.value == f"H = {entropy([9, 1], base=2):.3f} bits" == "H = 0.469 bits"
    saved = pc.info.mutual_information(lesson.counts) / entropy(lesson.counts.sum(), base=2)
    assert saved == approx(0.5, abs=0.01)

    objectives = []
    for iteration in 1, 2, 5, 20, 100:
        lesson.iteration.value = iteration
        objectives.append(float(lesson.picture.value.split()[-1]))
    assert objectives == sorted(objectives, reverse=True)
    fits = [pc.info.blahut_arimoto(lesson.p, lesson.error, beta, max_iter=100) for beta in (0.2, 1)]
    few, many = [np.count_nonzero(fit.marginal > 0.01) for fit in fits]
    assert few < many
    assert few <= len(lesson.lengths) - 5


def scatterplot(lesson):
    soft, _, hard = lesson.panels
    moves = np.asarray(soft.model.cluster_centers_) - np.asarray(hard.model.cluster_centers_)
    spacing = np.sort(cdist(*[np.asarray(hard.model.cluster_centers_)] * 2))[:, 1]
    assert np.median(np.hypot(*moves.T) / spacing) < 0.1
    unsure = [np.mean(np.abs(panel.membership - 0.5) < 0.4) for panel in lesson.panels]
    assert unsure[0] > 1.5 * unsure[1] > 4 * unsure[2]
    assert hard.selected_rows()["state"].mode()[0] == "IN"

    is_late = lesson.flights["delay"] > 0
    linear, spread = [
        pc.info.mutual_information(pd.crosstab(is_late, view.model.labels_))
        for view in (lesson.linear, lesson.spread)
    ]
    assert spread > 2 * linear


def count_bundles(table, gap):
    """The peaks in a histogram of the curves' heights, halfway between two axes."""
    x, heights = pc.bundle_lines(table).curves()
    middle = heights[:, np.abs(x - (gap + 0.5)).argmin()]
    counts, _ = np.histogram(middle, bins=25, range=(0, 1))
    return len(find_peaks(counts, prominence=0.03 * len(table))[0])


def parallel_coordinates(lesson):
    names = np.array(list(lesson.centers))
    for metric, column, nearest in (
        ("euclidean", "Euclidean", "C3"),
        ("cityblock", "Manhattan", "C1"),
    ):
        distances = cdist([lesson.row], list(lesson.centers.values()), metric)[0]
        assert names[distances.argmin()] == nearest
        assert lesson.distances[column].tolist() == approx(distances)
    assert (lesson.gaps["Y"].idxmax(), lesson.gaps["X"]["C1"]) == ("C1", 0)

    assert pd.crosstab(lesson.iris["species"], lesson.view.model.labels_).max().sum() >= 135
    assert lesson.gap["manhattan"] < lesson.gap["sqeuclidean"]

    assert len(set(lesson.group)) == 4
    assert count_bundles(lesson.table, gap=0) == 4
    assert count_bundles(lesson.table, gap=2) == 2
    gains = -np.diff(list(lesson.errors.values()))
    assert gains[:3].min() > 5 * gains[3:].max()


def summary_trees(lesson):
    shown = {name: set(view.to_frame()["name"]) for name, view in lesson.summaries.items()}
    assert shown["entropy"] == shown["hamming"] == set("ABCDEFGH")
    assert set("HIJ") <= shown["depth"]
    assert not set("DEF") & shown["depth"]

    classes = lesson.flare[lesson.flare["size"] > 0]
    frames = {}
    for criterion in "entropy", "hamming", "depth":
        lesson.view.criterion = criterion
        frames[criterion] = lesson.view.to_frame()
    assert max(frames, key=lambda name: entropy(frames[name]["weight"])) == "entropy"
    assert (
        max(frames, key=lambda name: frames[name]["name"].isin(classes["name"]).sum()) == "hamming"
    )
    assert frames["hamming"]["share"].max() > 0.5
    assert lesson.cheap.to_frame()["share"].max() > 0.95


def thickness(points):
    """The narrowest spread of some points, over their widest."""
    spreads = np.linalg.svd(points - points.mean(axis=0), compute_uv=False)
    return spreads[-1] / spreads[0]


def group_structure(lesson):
    sureness = lesson.target.max(axis=1).groupby(lesson.target.idxmax(axis=1)).mean()
    assert sureness[4] > sureness[2] + 0.1

    five = lesson.five
    read_back = softmax(-cdist(five.embedding_, five.prototypes_, "sqeuclidean"), axis=1)
    assert read_back == approx(lesson.target.to_numpy(), abs=1e-6)
    assert len(five.prototypes_) == 5
    assert np.abs(five.embedding_ - lesson.points).max() > 0.2
    assert lesson.six.embedding_ == approx(lesson.more_points, abs=1e-4)

    assert lesson.flat.model.kl_divergence_ > 0.05
    lesson.flat.n_components = 3
    assert lesson.flat.model.kl_divergence_ < 1e-6

    assert sorted(lesson.found.idxmax()) == ["brick"] * 3 + ["grass", "gravel"]
    is_brick = lesson.names == "brick"
    assert thickness(lesson.sammon[~is_brick]) > 0.5
    assert thickness(lesson.grouped[~is_brick]) < 0.05
    for places in lesson.places.values():
        assert cdist(places[is_brick], places[~is_brick]).min() > pdist(places[~is_brick]).mean()
    assert lesson.errors.idxmin(axis=1).to_dict() == {
        "error in distances": "Sammon's mapping",
        "error in memberships": "Group map",
    }

    roots = ["play", "work", "light", "water"]
    place = dict(zip(lesson.words, lesson.word_places, strict=True))
    for first, second in roots[:2], roots[2:]:
        way = [place[first], place[first + second], place[second]]
        there, direct, onward = pdist(way)
        assert there + onward < 1.1 * direct
        assert min(there, onward) > 0.25 * direct


def misleading_summaries(lesson):
    ratios = lesson.errors.loc["shuffled"] / lesson.errors.loc["real"]
    assert ratios["mystery"] == approx(1, abs=0.02)
    assert ratios["penguins"] == approx(1.5, abs=0.1)
    assert lesson.years.differences(marked_only=True).empty
    lesson.years.facet = "sex"
    assert not lesson.years.differences(marked_only=True).empty

    assert lesson.days.to_frame()["precipitation"].max() < 5
    worst = lesson.days.outliers().head()
    assert worst["precipitation"].max() > 50
    assert ((worst["precipitation"] > 40) | (worst["temp_max"] < 0)).all()

    assert np.sign(lesson.correlations).tolist() == [-1, 1, 1, 1]
    assert lesson.described[["precision", "recall"]].max().max() < 0.99
    assert lesson.described.set_index("name")["n_rows"]["Chinstrap"] == approx(50, abs=3)
    assert {"body_mass_g", "flipper_length_mm"} <= set(lesson.on_biscoe.columns["column"])
    assert lesson.adelie_on_biscoe.columns.empty
    assert min(lesson.circular.rule.precision, lesson.circular.rule.recall) > 0.8


def design_studio(lesson):
    assert lesson.seen.pairwise(lesson.marks)[0, 1] == approx(0.6)
    shares = []
    for weight in 0, 0.05, 1:
        lesson.view.color = pc.channels.Hue("sex", weight=weight)
        shares.append(lesson.view.error_shares.get("color", 0))
    assert shares[0] == 0
    assert shares[1] > 0.01 > shares[2]

    before = len(lesson.studio.misplaced_rows())
    lesson.studio.view.size = pc.channels.Size("body_mass_g", weight=5)
    assert len(lesson.studio.misplaced_rows()) > 2 * before

    assert lesson.spreads.loc["acceleration"].idxmin() == "stars"
    scores = lesson.designs.cross_scores(relative=True)
    assert scores.idxmin().tolist() == scores.columns.tolist()
    assert lesson.budget.model.rate_ == approx(2, abs=0.02)


def large_data(lesson):
    assert lesson.totals["stars"][0] == approx(lesson.ROWS * lesson.view.model.weights_[50], 0.2)
    assert not isinstance(lesson.selection, pd.DataFrame)


CLAIMS = {
    "00_tour": tour,
    "01_entropy": entropy_and_information,
    "02_scatterplot": scatterplot,
    "03_parallel_coordinates": parallel_coordinates,
    "04_summary_trees": summary_trees,
    "05_group_structure": group_structure,
    "06_misleading_summaries": misleading_summaries,
    "07_design_studio": design_studio,
    "08_large_data": large_data,
}
