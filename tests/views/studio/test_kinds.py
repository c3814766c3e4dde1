"""The studio for each kind of view, its pins, and their cross-scores."""

import numpy as np
import pandas as pd
import pytest
from sklearn.cluster import KMeans
from sklearn.preprocessing import scale

import perclust_widget as pc
from perclust_widget import channels as ch

IRIS = pc.datasets.iris()
SIZES = IRIS.iloc[:, :4]
UNIT = (SIZES - SIZES.min()) / (SIZES.max() - SIZES.min())


def press(studio, **change):
    studio._steps.set_state({"_change": change, "_request": "t"})
    return studio._steps._reply["error"]


def remade(studio, data, **variables):
    scope = {"data": data, **variables}
    exec(studio.to_code(), scope)
    return scope["view"]


def test_cross_scores_of_lines_are_those_of_medians_and_means():
    studio = pc.Studio(SIZES, kind="parallel", n_clusters=3, axis_weights={"sepal_width": 5})
    studio.pin("wide")
    studio.view.update(axis_weights={}, distortion="sqeuclidean")
    scores = studio.cross_scores()
    for name, view in {"current": studio.view, **studio.pins}.items():
        groups = UNIT.groupby(view.model.labels_)
        squares = ((UNIT - groups.transform("mean")) ** 2).sum(axis=1).mean()
        gaps = ((UNIT - groups.transform("median")).abs() @ [1, 5, 1, 1]).mean()
        assert scores.loc[name].tolist() == pytest.approx([squares, gaps])
    assert scores.idxmin().tolist() == ["current", "wide"]
    relative = studio.cross_scores(relative=True)["current"]
    assert relative.tolist() == pytest.approx((scores["current"] / UNIT.var(ddof=0).sum()).tolist())


def test_scatterplots_are_scored_on_the_rows_that_all_of_them_show():
    table = IRIS.assign(holed=IRIS["petal_width"].where(IRIS.index % 3 > 0), n=IRIS.index % 4 + 1)
    options = {"distortion": "sqeuclidean", "hard": True, "n_clusters": 3, "weight": "n"}
    studio = pc.Studio(table, "sepal_length", "sepal_width", **options)
    studio.pin()
    studio.view.y = "holed"
    kept = table["holed"].notna()
    places = pd.DataFrame(studio.pinned.picture.clusters.points)[kept]
    labels = studio.view.model.labels_[kept]
    weights = table["n"][kept]
    sums = places.mul(weights, axis=0).groupby(labels).transform("sum")
    means = sums.div(weights.groupby(labels).transform("sum"), axis=0)
    expected = np.average(((places - means) ** 2).sum(axis=1), weights=weights)
    assert studio.cross_scores().loc["current", "pinned"] == pytest.approx(expected)


def test_four_designs_stay_pinned():
    studio = pc.Studio(SIZES, kind="parallel", n_clusters=1)
    for n_clusters in range(2, 6):
        studio.pin()
        studio.view.n_clusters = n_clusters
    first = studio.pins["pinned 1"]
    assert studio._steps._scene["is_full"]
    studio.pin("<five>")
    assert first.comm is None
    assert studio.compare()["n_clusters"].to_dict() == {
        "current": 5,
        "pinned 2": 2,
        "pinned 3": 3,
        "pinned": 4,
        "<five>": 5,
    }
    assert studio.cross_scores()["current"].iloc[1:].is_monotonic_decreasing
    assert "&lt;five&gt;" in studio._pins[-1]._caption.value
    assert "n_clusters=2" in studio._pins[0]._caption.value
    assert press(studio, restore="pinned 2") is None
    assert press(studio, unpin="pinned 3") is None
    assert (studio.view.n_clusters, list(studio.pins)) == (2, ["pinned 2", "pinned", "<five>"])
    with pytest.raises(ValueError, match="no design is pinned as 'six'"):
        studio.unpin("six")


def test_the_steps_of_parallel_coordinates():
    studio = pc.Studio(IRIS, kind="parallel", n_clusters=3)
    assert press(studio, shown_4=False, weight_0=2, scale_3="log", mode="lines") is None
    view = studio.view
    assert (view.columns, view.axis_weights) == (list(SIZES), {"sepal_length": 2})
    assert view.scales == {"petal_width": "log"}
    assert press(studio, scale_3="linear", auto_order=True) is None
    gaps = (UNIT - UNIT.groupby(view.model.labels_).transform("median")).abs().sum() * [2, 1, 1, 1]
    shares = [axis["share"] for axis in studio._steps._scene["axes"]]
    assert shares == pytest.approx([*gaps / gaps.sum(), None])
    assert remade(studio, IRIS).option_values() == view.option_values()
    assert "all 0" in press(studio, **{f"weight_{i}": 0 for i in range(4)})


def test_lines_are_compared_with_k_means_on_the_axes_that_count():
    studio = pc.Studio(SIZES, kind="parallel", n_clusters=2, axis_weights={"sepal_width": 0})
    counted = UNIT.drop(columns="sepal_width")
    labels = KMeans(2, n_init=10, random_state=0).fit_predict(scale(counted))
    expected = (counted - counted.groupby(labels).transform("mean")).abs().sum(axis=1).mean()
    assert studio.compare().loc["current", "data_space_distortion"] == pytest.approx(expected)
    gapped = pc.Studio(pc.datasets.penguins(), kind="parallel", hard=False).compare()
    assert (gapped["perceptual_distortion"] < gapped["data_space_distortion"]).all()


def test_a_channel_of_no_weight_does_not_handicap_k_means():
    axes = IRIS, "sepal_length", "sepal_width"
    plain = pc.Studio(*axes, n_clusters=3).compare()
    colored = pc.Studio(*axes, n_clusters=3, color=ch.Hue("species", weight=0)).compare()
    assert colored["data_space_distortion"].item() == pytest.approx(
        plain["data_space_distortion"].item()
    )


def test_the_panel_shows_what_is_drawn():
    studio = pc.Studio(IRIS, size="petal_width", n_clusters=8, beta=1)
    scene = studio._steps._scene
    assert scene["settings"]["centroid_style"] == "ring"
    n_drawn = np.count_nonzero(studio.view.model.weights_)
    assert scene["n_drawn"] == studio.compare()["n_clusters"].item() == n_drawn < 8
    studio.view.hard = True
    assert studio._steps._scene["settings"]["beta"] is None


def test_glyphs_and_the_users_own():
    def wedge(values):
        return values[:, :, None] * [[0, 0], [0, 1], [0, 0]] + [[-0.3, 0], [0, 0], [0.3, 0]]

    own = ch.Glyph("petal_length", wedge)
    studio = pc.Studio(IRIS, "sepal_length", "sepal_width", glyph=own, n_clusters=3)
    assert remade(studio, IRIS, my_glyph=own).glyph == own
    assert press(studio, glyph_kind="Star", glyph=[1, 2, 3], glyph_weight=2) is None
    assert studio.view.glyph == ch.Star(*list(SIZES)[1:], weight=2)
    assert press(studio, glyph_kind=None, size=2) is None
    assert press(studio, glyph_kind="Volume", glyph=[3]) is None
    assert (studio.view.glyph, studio.view.size) == (ch.Volume("petal_width"), None)
    assert press(studio, glyph_kind="Own", glyph=[3]) is None
    assert studio.view.glyph == own


def test_trees_are_scored_as_their_search_scores_them():
    def steep(levels):
        return 3**levels

    flare = pc.datasets.flare()
    studio = pc.Studio(flare, kind="tree", n_nodes=12, max_nodes=12, criterion=steep)
    for criterion in "hamming", "entropy", "power", "depth":
        studio.pin()
        assert press(studio, criterion=criterion) is None
    scores = studio.cross_scores()
    found = studio.compare()
    assert np.diag(scores).tolist() == pytest.approx(found["distortion"].tolist())
    assert scores.loc["pinned 3"].tolist() == pytest.approx(
        found["max_entropy_distortion"].tolist()
    )
    press(studio, criterion="own")
    assert remade(studio, flare, steep=steep).criterion is steep
    press(studio, power=1.5, style="icicle")
    assert remade(studio, flare).model.nodes == studio.view.model.nodes
    studio.view.root = "vis"
    assert studio.cross_scores()["current"].isna().tolist() == [False, *[True] * 4]


def test_a_tree_of_levels_can_be_pinned():
    studio = pc.Studio(pc.datasets.penguins(), kind="tree", levels=["island", "species"], n_nodes=4)
    studio.pin()
    assert studio.pinned.model.nodes == studio.view.model.nodes
    with pytest.raises(ValueError, match="does not apply to a tree"):
        studio.misplaced_rows()


@pytest.mark.parametrize(
    ("options", "message"),
    [({"kind": "groups"}, "kind must be"), ({"kind": "parallel", "x": "a"}, "give columns=")],
)
def test_bad_input(options, message):
    with pytest.raises(ValueError, match=message):
        pc.Studio(IRIS, **options)
