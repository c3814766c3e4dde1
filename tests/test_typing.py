"""An editor and a type checker see the whole public face, and the docstrings describe it."""

import inspect
import re
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import get_type_hints

import docstring_parser
import pytest

import perclust_widget as pc
from perclust_widget.views.curve.widget import CurveOptions
from perclust_widget.views.groups.widget import GroupMapOptions
from perclust_widget.views.parallel.options import ParallelOptions
from perclust_widget.views.scatter.options import ScatterOptions
from perclust_widget.views.tree.widget import SummaryTreeOptions
from scripts import public_api

ROOT = Path(__file__).parents[1]
OPTIONS = {
    pc.Scatter: ScatterOptions,
    pc.Parallel: ParallelOptions,
    pc.SummaryTree: SummaryTreeOptions,
    pc.GroupMap: GroupMapOptions,
    pc.RateDistortion: CurveOptions,
}
#: A user's script. mypy must object to each line that ends in "wrong", and to no other.
SCRIPT = """
    from typing import assert_type

    import numpy as np

    import perclust_widget as pc
    from perclust_widget.channels import Hue

    iris = pc.datasets.iris()
    view = pc.Scatter(iris, "a", "b", color=Hue("c"), x_scale="log", init="annealed", title="T")
    view.n_clusters = 5
    view.selected = (0, 2)
    view.hover = ["a", "b"]
    view.update(beta=3, hard=False, height=300)
    assert_type(view.selected, list[int])
    assert_type(view.beta, float | None)
    lines = pc.Parallel(iris, ["a", "b"], brushes={"a": [(1, 2)]}, scales={"a": "log"})
    tree = pc.SummaryTree(pc.Tree.from_directory(".", weight="files"), exclude=["a", 3])
    groups = pc.GroupMap(pc.SoftClustering(3, init=np.eye(3)).fit(iris), drill=[[0, 1]])
    pc.link(view, lines, tree, groups, pc.Studio(iris, hard=True)).unlink()
    pc.Studio(iris, kind="parallel", order="auto").view.update(mode="lines")
    pc.RateDistortion(view, betas=[1, 10], height=200).update(beta=4)
    pc.HardClustering(distortion=pc.Distortion([pc.channels.Size("a", scale="log")]))

    pc.Scater(iris, "a", "b")  # wrong
    pc.channels.Hew("a")  # wrong
    pc.Scatter(iris, "a", "b", n_cluster=3)  # wrong
    pc.Scatter(iris, "a", "b", x_scale="logarithmic")  # wrong
    pc.Scatter(iris, "a", "b", height="tall")  # wrong
    pc.Parallel(iris, mode="bundle")  # wrong
    pc.Parallel(iris, straightnes=0.5)  # wrong
    pc.SummaryTree(iris, criterion="entropie")  # wrong
    pc.GroupMap(iris, n_components=4)  # wrong
    pc.Studio(iris, colour="a")  # wrong
    pc.SoftClustering(init="anealed")  # wrong
    pc.KMedians(missing="drop")  # wrong
    pc.summarize_tree(iris, 5, method="fast")  # wrong
    pc.channels.Size("a", scale="sqrt")  # wrong
    pc.read_table("a.csv", date_order="dym")  # wrong
    view.n_clusters = "five"  # wrong
    view.centroid_style = "rings"  # wrong
    view.selected = 3  # wrong
    lines.hard = None  # wrong
    view.update(bta=3)  # wrong
    groups.update(show_contours="no")  # wrong
"""


@pytest.mark.slow
def test_mypy_on_a_users_script(tmp_path):
    lines = textwrap.dedent(SCRIPT).splitlines()
    script = tmp_path / "script.py"
    script.write_text("\n".join(lines), encoding="utf-8")
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", script]
    report = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    refused = {lines[int(number) - 1] for number in re.findall(r"py:(\d+): error", report)}
    assert refused == {line for line in lines if line.endswith("# wrong")}, report


@pytest.mark.parametrize("view", OPTIONS)
def test_every_option_is_a_typed_keyword_with_the_traits_default(view):
    traits = view.option_traits()
    parameters = inspect.signature(view.__init__).parameters
    [shared] = get_type_hints(view.__init__)["options"].__args__
    assert set(traits) == set(get_type_hints(OPTIONS[view]))
    assert set(traits) <= {*parameters, *get_type_hints(shared)}
    for name in traits.keys() & parameters:
        if parameters[name].default is not inspect.Parameter.empty:
            assert traits[name].coerce(parameters[name].default) == traits[name].default(), name


def callables():
    for name, value in public_api.entries(pc.__all__):
        if name not in public_api.NOT_CONSTRUCTED:
            yield name, value
        for member, method in public_api.members(value).items() if inspect.isclass(value) else ():
            if public_api.is_method(method):
                yield f"{name}.{member}", getattr(value, member)


def test_docstrings_give_each_parameter_a_type_and_a_description():
    n_checked = 0
    for name, value in callables():
        parsed = docstring_parser.parse(inspect.getdoc(value), docstring_parser.Style.NUMPYDOC)
        items = [item for item in parsed.params if item.args[0] == "param"]
        described = {each.strip(" *") for item in items for each in item.arg_name.split(",")}
        expected = {parameter.name for parameter in public_api.signature_of(value)}
        if value in OPTIONS:
            expected = {*expected, *value.option_traits()} - {"options"}
        assert described == expected, name
        for item in parsed.params:
            assert item.description, (name, item.arg_name)
            if not item.arg_name.startswith("**"):
                assert item.type_name and not item.type_name.endswith("."), (name, item.arg_name)
            n_checked += 1
    assert n_checked > 200
