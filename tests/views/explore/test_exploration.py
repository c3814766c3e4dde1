"""An exploration's shared members, its menus, and its link."""

import duckdb
import ipywidgets
import numpy as np
import pandas as pd
import polars as pl
import pytest

import perclust_widget as pc
from perclust_widget.cli import main
from tests.views.base.test_panel import all_text

PENGUINS = pc.datasets.penguins().dropna().reset_index(drop=True)
HEAVY = {"body_mass_g": [(5000, 7000)]}


def choose(view, **change):
    """As a menu does, with columns by their names."""
    place = PENGUINS.columns.get_loc
    sent = {
        key: [*map(place, name)] if key == "axes" else name and place(name)
        for key, name in change.items()
    }
    view._bar.set_state({"_change": sent, "_request": "token"})
    return view._bar._reply["error"]


def bytes_of(array):
    return np.frombuffer(array["buffer"], array["dtype"])


def test_the_latest_selection_is_the_explorations():
    view = pc.explore(PENGUINS)
    view.selected = [0]
    assert view.model is view.scatter.model
    np.testing.assert_array_equal(view.parallel.membership, view.membership)
    view.parallel.brushes = HEAVY
    assert view.selected == []
    assert view.selected_rows().equals(PENGUINS.query("body_mass_g >= 5000"))
    assert str(view.explain().rule) == "species is Gentoo and sex is male"
    assert str(view.explain(columns=list(PENGUINS)).rule) == "body_mass_g ≥ 5000"
    assert len(view.describe()) == len(view.to_frame())


def test_the_code_makes_the_same_plain_views():
    view = pc.explore(PENGUINS)
    view.parallel.brushes = HEAVY
    names = {"data": PENGUINS}
    exec(view.to_code(), names)
    assert "explore" not in view.to_code()
    assert names["scatter"].to_frame().equals(view.to_frame())
    assert names["parallel"].to_frame().equals(view.parallel.to_frame())
    assert names["scatter"].selected_rows().equals(view.selected_rows())


def test_menus_change_the_views_and_follow_them():
    view = pc.explore(PENGUINS)
    assert choose(view, axes=["year", "sex"]) is None
    assert set(view.parallel.columns) == {"year", "sex"}
    assert choose(view, x="bill_depth_mm", y="year", color="island") is None
    assert (view.scatter.x, view.scatter.y) == ("bill_depth_mm", "year")
    assert view.scatter.color == view.parallel.color == "island"
    assert set(view.parallel.columns) == {"year", "sex", "bill_depth_mm", "island"}
    assert choose(view, color=None) is None
    assert (view.scatter.color, view.parallel.color, view.parallel.mode) == (None, None, "bands")
    assert "at least two" in choose(view, axes=["sex"])
    view.scatter.x = "body_mass_g"
    assert PENGUINS.columns[view._bar._scene["x"]] == "body_mass_g"


@pytest.mark.parametrize("lazy", [duckdb.from_df, lambda data: pl.from_pandas(data).lazy()])
def test_a_lazy_table_stays_in_its_engine_and_its_views_light_each_other(lazy):
    view = pc.explore(lazy(PENGUINS))
    eager = pc.explore(PENGUINS, color=None)
    assert (view.scatter.x, view.scatter.y) == (eager.scatter.x, eager.scatter.y)
    assert view.parallel.color == "species"
    n_heavy = len(PENGUINS.query("body_mass_g >= 5000"))

    view.parallel.brushes = HEAVY
    rows = view.selected_rows()
    assert type(rows) is type(lazy(PENGUINS))
    assert view.explain().n_rows == n_heavy
    assert (view.scatter.show_panel, view.parallel.show_panel) == (False, True)
    shares = bytes_of(view.scatter._linked["shares"])
    assert shares @ view.to_frame()["weight"] == pytest.approx(n_heavy / len(PENGUINS), abs=0.01)

    view.selected = [1]
    assert view.parallel.brushes == {}
    assert (view.scatter.show_panel, view.scatter._linked) == (True, None)
    lit = bytes_of(view.parallel._linked).mean() / 255
    assert lit == pytest.approx(view.to_frame()["weight"][1], abs=0.01)
    compile(view.to_code(), "code", "exec")


@pytest.mark.slow
def test_files_hold_both_views_and_no_other_column(tmp_path):
    data = PENGUINS.assign(note=[f"secret {n} of {s}" for n, s in PENGUINS["species"].items()])
    view = pc.explore(data, title="Birds")
    view.save(tmp_path / "a.html", beta=[10, 100])
    view.save(tmp_path / "a.svg")
    for name in "a.html", "a.svg":
        text = all_text(tmp_path / name)
        assert all(word in text for word in ("Birds", "bill_depth_mm", "Gentoo"))
        assert "secret" not in text
    with pytest.raises(ValueError, match="found x_scale="):
        view.save(tmp_path / "a.html", x_scale=["linear", "log"])


def test_closing_or_a_refusal_leaves_no_widget():
    alive = ipywidgets.widgets.widget._instances
    before = set(alive)
    pc.explore(PENGUINS).close()
    with pytest.raises(ValueError, match="beta"):
        pc.explore(PENGUINS, beta=-1)
    assert set(alive) == before


@pytest.mark.slow
def test_the_command_writes_a_page_beside_the_file_but_not_over_anothers(tmp_path, capsys):
    PENGUINS.to_csv(tmp_path / "birds.csv", index=False)
    page = tmp_path / "birds.html"
    for _ in range(2):
        assert main(["explore", str(tmp_path / "birds.csv"), "--x", "bill_depth_mm"]) == 0
    assert capsys.readouterr().out.splitlines() == [str(page)] * 2
    assert "bill_depth_mm and" in all_text(page)
    page.write_text("mine")
    assert main(["explore", str(tmp_path / "birds.csv")]) == 2
    assert page.read_text() == "mine"


def test_dates_go_across():
    days = pd.DataFrame(
        {"level": np.sin(np.arange(400) / 40), "day": pd.date_range("2020", periods=400)}
    )
    assert pc.explore(days).scatter.x == "day"


def test_the_code_of_a_file_runs_by_itself(tmp_path):
    path = tmp_path / "a 'quoted' name.csv"
    pc.datasets.penguins().to_csv(path, index=False)
    view = pc.explore(path, "species", "body_mass_g")
    names = {}
    exec(view.to_code(), names)
    assert names["scatter"].to_frame().equals(view.to_frame())
