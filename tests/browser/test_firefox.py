"""Each view's saved page works in Firefox. js/firefox.mjs drives it, as Playwright cannot."""

import json
import subprocess
from pathlib import Path

import pytest

import perclust_widget as pc
from scripts.install_firefox import find_firefox

NAMES = ["scatter", "parallel", "lines", "groups", "tree", "curve", "explore"]


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    iris = pc.datasets.iris()
    scatter = pc.Scatter(iris, "petal_length", "petal_width", n_clusters=3)
    views = [
        scatter,
        pc.Parallel(iris.iloc[:, :4], n_clusters=3),
        pc.Parallel(iris, mode="lines"),
        pc.GroupMap(scatter.model),
        pc.SummaryTree(pc.datasets.flare(), n_nodes=12),
        pc.RateDistortion(scatter, betas=[3, 10, 30]),
        pc.explore(iris),
    ]
    folder = tmp_path_factory.mktemp("firefox")
    paths = [folder / f"{name}.html" for name in NAMES]
    for view, path in zip(views, paths, strict=True):
        view.save(path)
    firefox = find_firefox()
    assert firefox, "There is no Firefox. Run `make browser`."
    command = ["node", Path(__file__).parents[2] / "js/firefox.mjs", firefox, *paths]
    done = subprocess.run(command, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
    return dict(zip(NAMES, json.loads(done.stdout), strict=True))


@pytest.mark.parametrize("name", NAMES)
def test_a_page_draws_and_gives_a_png(reports, name):
    report = reports[name]
    assert report["errors"] == []
    assert report["clicked"]["states"] == ["ready"] * (2 if name == "explore" else 1)
    assert report["png"] > 10_000


@pytest.mark.parametrize("name", ["scatter", "parallel", "groups"])
def test_a_key_selects_a_cluster(reports, name):
    opened = reports[name]["opened"]
    assert "150 rows" in opened["status"][0]
    assert (sorted(opened["clusters"]), opened["pressed"]) == (["0", "1", "2"], [])
    assert reports[name]["selected"]["pressed"] == ["0"]


@pytest.mark.parametrize("name", ["scatter", "lines", "groups"])
def test_the_rows_are_on_a_canvas(reports, name):
    assert reports[name]["opened"]["inked"] > 500


def test_a_click_selects_a_cluster(reports):
    assert reports["scatter"]["clicked"]["pressed"] == ["1"]


def test_a_tree_has_its_nodes(reports):
    assert len(reports["tree"]["opened"]["clusters"]) == 12
