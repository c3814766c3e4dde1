"""Channels as values, users' own channels, and bad input."""

import pickle

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone

import perclust_widget as pc
from perclust_widget import channels as ch

TABLE = {"v": [1, 2, 9], "w": [-1, 0, np.nan], "n": [-1, 0, 3], "kind": ["a", "b", "c"]}


def gaps(channel, table=TABLE):
    return pc.Distortion([channel]).pairwise(table)


@pytest.mark.parametrize(
    "channel",
    [
        ch.Position("x", np.int64(3), x_scale="log", aspect="equal"),
        ch.Depth("z", weight=1, domain=(pd.Timestamp("2020-01-01"), np.datetime64("2021-01-01"))),
        ch.Hue("it's", kernel=pd.DataFrame([[0, 1], [1, 0]], list("ab"), list("ab"))),
        ch.Hue(("a", 1), colors={"a": "teal", None: "grey"}),
        ch.Shape("k", kernel=1 - np.eye(2), shapes=["plus", "cross"]),
        ch.Color("c", colors=["red", "blue"], delta_e=1976),
        ch.Size("s", exponent=1),
        ch.Tilt("t", period=None),
        ch.Ellipse("a", "b", "c", weight=0.5),
    ],
    ids=lambda channel: type(channel).__name__,
)
def test_a_repr_evaluates_to_an_equal(channel):
    distortion = pc.Distortion([channel], integrality=1.5)
    assert eval(repr(distortion)) == distortion
    assert distortion != pc.Distortion([channel.with_weight(7)], integrality=1.5)


def test_a_fitted_model_clones_pickles_and_predicts_by_name():
    table = pc.datasets.iris()
    channels = [ch.Position("petal_length", "petal_width", distortion="manhattan")]
    distortion = pc.Distortion([*channels, ch.Hue("species"), ch.Color("sepal_width")])
    model = pc.SoftClustering(4, distortion=distortion).fit(table)
    assert (clone(model).fit_predict(table) == model.labels_).all()
    last = table.iloc[100:, ::-1].astype({"species": str})
    assert (pickle.loads(pickle.dumps(model)).predict(last) == model.labels_[100:]).all()
    with pytest.raises(ValueError, match=r"'virginca'.*Did you mean 'virginica'"):
        model.predict(last.assign(species="virginca"))


def test_a_missing_category_is_its_own_and_unused_ones_do_not_count():
    kinds = pd.Categorical(["k", None, None, "z"], list("abcdefghijkz"))
    assert gaps(ch.Hue("k"), {"k": kinds})[1].tolist() == [1, 0, 0, 1]
    kernel = {"k": {"k": 0, "z": 0.2}, "z": {"k": 0.2, "z": 0}}
    assert gaps(ch.Shape("k", kernel=kernel), {"k": kinds})[0].tolist() == [0, 0.2, 0.2, 0.2]


@pytest.mark.parametrize("channel", [ch.Position, ch.Size, ch.Color, ch.Tilt, ch.Hue, ch.Depth])
def test_a_constant_column_has_no_distortion(channel):
    model = pc.SoftClustering(3, distortion=pc.Distortion([channel("v")])).fit({"v": [5, 5, 5]})
    assert model.distortion_ == 0
    assert model.cluster_centers_["v"][0] == pytest.approx(5)


def test_an_own_channel_sees_the_datas_units_and_may_have_a_center_rule():
    class Ratio(ch.Channel):
        normalize = None

        def distance(self, a, b):
            return np.log(a / b) ** 2

        def center(self, values, weights):
            return np.exp(np.average(np.log(values), weights=weights))

    searched = ch.Channel("v", distance=Ratio("v").distance, normalize=None)
    for channel in Ratio("v"), searched:
        model = pc.SoftClustering(1, distortion=pc.Distortion([channel])).fit({"v": [1, 3, 72]})
        assert model.cluster_centers_["v"][0] == pytest.approx(6, rel=1e-4)


def test_an_own_distance_sees_the_names_of_categories():
    lengths = np.vectorize(len)
    channel = ch.Channel("k", distance=lambda a, b: abs(lengths(a) - lengths(b)))
    assert gaps(channel, {"k": ["a", "bbb", "cc"]})[0].tolist() == [0, 2, 1]


MANY = {"k": list("abcdefghijk")}
AB = pd.DataFrame(1 - np.eye(2), list("ab"), list("ab"))


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: ch.Shape("kind", kernel=np.ones((2, 3))), r"must be square.*\(2, 3\)"),
        (lambda: ch.Shape("kind", kernel=[[0, 1], [1]]), "square matrix"),
        (lambda: ch.Shape("kind", kernel=np.eye(2)), "1 - kernel"),
        (lambda: ch.Shape("kind", kernel=[[0, -1], [1, 0]]), "not negative"),
        (lambda: gaps(ch.Hue("kind", kernel=AB)), "kernel lacks 'c'; it has 'a', 'b'"),
        (lambda: gaps(ch.Hue("kind", kernel=AB.to_numpy())), "2 rows.*3 categories"),
        (lambda: gaps(ch.Hue("kind", colors=["red"])), "none for 'b', 'c'"),
        (lambda: ch.Hue("kind", colors=["rde"]), "'rde' is not a colour"),
        (lambda: ch.Shape("kind", shapes=["sqare"]), "Did you mean 'square'"),
        (lambda: ch.Hue("kind", weight=-1), "weight must be .*0 or more; found -1"),
        (lambda: ch.Hue("kind", wieght=1), "Did you mean 'weight'"),
        (lambda: ch.Hue(["a", "b"]), "names of columns"),
        (lambda: pc.Distortion([ch.Hue("kind")], integrality=2.5), "from 1 to 2"),
        (lambda: pc.Distortion([ch.Hue("kind", weight=0)]), "above 0"),
        (lambda: pc.Distortion(["kind"]), "list of one channel or more"),
        (lambda: gaps(ch.Shape("k"), MANY), "11 categories, but at most 10"),
        (lambda: gaps(ch.Hue("knid")), "Did you mean 'kind'"),
        (lambda: gaps(ch.Size("w")), "NaN or infinite in 1 row, first at position 2"),
        (lambda: gaps(ch.Size("n")), r"domain=\(-1, 3\)"),
        (lambda: gaps(ch.Size("kind")), "holds text"),
        (lambda: gaps(ch.Luminance("n", scale="log")), "not positive"),
        (lambda: gaps(ch.Color("kind")), "use Hue.*'a' is not a colour"),
        (lambda: ch.Color("v", colors="virids"), "colour map"),
        (lambda: ch.Color("v", delta_e=1994), "1976 or 2000"),
        (lambda: gaps(ch.Ellipse("n", "v", "v")), "negative eigenvalue"),
        (lambda: gaps(ch.Position("v"), {"v": np.arange(10_001)}), "at most 10,000 rows"),
        (lambda: ch.Channel("v"), "needs a distance"),
        (lambda: gaps(ch.Channel("v", distance=lambda a, b: 1 / 0)), "ZeroDivisionError"),
        (lambda: gaps(ch.Channel("v", distance=lambda a, b: a / b)), "returned NaN between 0"),
        (lambda: gaps(ch.Channel("v", distance=lambda a, b: a - b)), "not negative"),
        (lambda: gaps(ch.Channel("v", "n", distance=lambda a, b: abs(a - b))), "axis=-1"),
    ],
)
def test_bad_input_says_what_would_work(attempt, message):
    with pytest.raises((ValueError, TypeError), match=message):
        attempt()
