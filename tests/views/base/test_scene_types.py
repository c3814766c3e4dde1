"""The browser's types are those of the records, and the records hold what they declare."""

import dataclasses
import types
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

import numpy as np
import pytest

import perclust_widget as pc
from perclust_widget.views.studio.comparison import compare_spaces
from scripts import scene_types


def conforms(value, hint):
    origin, arguments = get_origin(hint), get_args(hint)
    if dataclasses.is_dataclass(hint):
        if not isinstance(value, hint):
            return False
        for name, inner in get_type_hints(hint).items():
            assert conforms(getattr(value, name), inner), f"{hint.__name__}.{name}"
        return True
    if scene_types.is_array(hint):
        return isinstance(value, np.ndarray) and value.dtype == scene_types.dtype_of(hint)
    if origin in (Union, types.UnionType):
        return any(conforms(value, each) for each in arguments)
    if origin is Literal:
        return value in arguments
    if origin is not None and not isinstance(value, origin):
        return False
    if origin is dict:
        return all(conforms(item, arguments[1]) for item in value.values())
    if origin is list or (origin is tuple and arguments[-1] is ...):
        return all(conforms(item, arguments[0]) for item in value)
    if origin is tuple:
        return all(conforms(*pair) for pair in zip(value, arguments, strict=True))
    numbers = int | float | np.number
    return hint is Any or isinstance(value, numbers if hint in (int, float) else hint)


def views():
    penguins = pc.datasets.penguins()
    beaks = penguins, "bill_length_mm", "bill_depth_mm"
    shares = np.random.default_rng(0).dirichlet([1, 1, 1, 1], 30)
    quantities = dict.fromkeys(["size", "tilt", "depth"], "body_mass_g")
    yield pc.Scatter(*beaks, color="species", shape="sex", **quantities)
    yield pc.Scatter({"x": [1, 2, 5], "y": [0, 0, 0]}, "x", "y", ellipse=["x", "y", "x"])
    yield pc.Scatter(np.random.default_rng(0).normal(size=(300_001, 2)), 0, 1, n_clusters=3)
    yield pc.Parallel(penguins, beaks[1:], mode="bundles", hard=False, color="sex")
    yield pc.SummaryTree(pc.datasets.flare(), max_nodes=9, root="vis")
    yield pc.GroupMap(shares, images=np.zeros((30, 4, 4)))
    yield pc.GroupMap(shares, n_components=3)


def test_the_typescript_is_up_to_date():
    written = scene_types.TARGET.read_text(encoding="utf-8")
    assert written == scene_types.source(), "run `python -m scripts.scene_types`"


def test_records_hold_what_they_declare():
    pictures = [view.picture for view in views()]
    scatter = pc.Scatter(pc.datasets.iris(), "petal_length", "petal_width")
    records = [record for picture in pictures for record in (picture.marks, picture.scene)]
    records.append(pc.RateDistortion(scatter, betas=[1, 9]).picture.scene)
    records.append(compare_spaces(scatter.picture.rows, None, 3, 0).figure)
    assert all(conforms(record, type(record)) for record in records)


def test_a_wrong_array_is_noticed():
    marks = pc.Scatter([[0, 1], [2, 3]], 0, 1).picture.marks
    with pytest.raises(AssertionError, match=r"ScatterMarks\.x"):
        conforms(dataclasses.replace(marks, x=marks.x.astype(float)), type(marks))
