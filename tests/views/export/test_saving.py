import base64
import errno
import gc
import io
import os
import sys
import weakref

import numpy as np
import pytest
from PIL import Image

import perclust_widget as pc
from perclust_widget.views.export import stored_fits
from tests.views.export.views import HOSTILE, VIEWS, example, hostile


@pytest.fixture
def view():
    return example("Scatter")[0]


@pytest.fixture
def old(tmp_path):
    """A file that a failed save must leave alone, with nothing beside it."""
    path = tmp_path / "old.html"
    path.write_text("last week")
    yield path
    assert path.read_text() == "last week"
    assert list(tmp_path.iterdir()) == [path]


def test_pictures_are_of_their_kind(view, tmp_path):
    view.save(tmp_path / "a.PNG")
    view.save(str(tmp_path / "a.pdf"))
    pixels = np.asarray(Image.open(tmp_path / "a.PNG").convert("RGB"))
    assert pixels.shape[0] > 2 * view.height
    assert (np.abs(pixels - (217, 83, 11)).max(axis=2) < 12).sum() > 100  # the selection's colour
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF-")


def test_a_picture_has_a_key_to_memberships_only_if_it_shows_some(view, tmp_path):
    for selected in ([0], []):
        view.selected = selected
        view.save(tmp_path / "a.svg")
        assert (
            "Opacity: how surely a row belongs" in (tmp_path / "a.svg").read_text("utf-8")
        ) == bool(selected)


def test_storing_fits_leaves_the_view_alone_and_is_repeatable(view, tmp_path):
    model, changes = view.model, []
    view.observe(changes.append)
    for name in "ab":
        view.save(tmp_path / f"{name}.html", beta=np.array([50, 5]), n_clusters=range(2, 4))
    assert changes == []
    view.beta = view.beta
    assert view.model is model
    assert (tmp_path / "a.html").read_bytes() == (tmp_path / "b.html").read_bytes()


@pytest.mark.parametrize(
    ("stored", "message"),
    [
        ({"beta": [10, -1]}, "beta must be a finite number above 0; found -1"),
        ({"beta": []}, "must list the values"),
        ({"betas": [1]}, "Did you mean 'beta'"),
        ({"title": ["a"]}, "Set view.title before"),
        ({"beta": range(1, 10**12)}, "at most 200 fits"),
        ({"beta": range(1, 21), "n_clusters": range(1, 21)}, "at most 200 fits"),
    ],
)
def test_bad_fits_are_refused(view, old, stored, message):
    with pytest.raises((ValueError, TypeError), match=message):
        view.save(old, **stored)


def test_a_picture_stores_no_fits(view, old):
    with pytest.raises(ValueError, match=r"only an \.html page"):
        view.save(old.with_suffix(".png"), beta=[1, 2])


@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "No space left"), KeyboardInterrupt()])
def test_a_write_that_fails_half_way_damages_nothing(view, old, monkeypatch, failure):
    def fail(_):
        raise failure

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(type(failure)) as raised:
        view.save(old)
    assert isinstance(failure, KeyboardInterrupt) or "old.html" in str(raised.value)


def test_bad_paths_are_named(view, tmp_path):
    (tmp_path / "folder.html").mkdir()
    for name, message in [
        ("a.jpg", r"must end in one of '\.html'.*a\.jpg"),
        ("nowhere/a.html", "no folder .*nowhere"),
        ("folder.html", "it is a folder"),
    ]:
        with pytest.raises((ValueError, OSError), match=message):
            view.save(tmp_path / name)


@pytest.mark.skipif(sys.platform == "win32", reason="links and modes are POSIX's")
def test_saving_over_a_file_keeps_its_link_and_its_mode(view, tmp_path):
    private, link = tmp_path / "private.html", tmp_path / "link.html"
    private.touch(0o600)
    link.symlink_to(private)
    view.save(link)
    assert link.is_symlink()
    assert private.stat().st_size > 0
    assert private.stat().st_mode & 0o777 == 0o600


def test_a_missing_extra_names_the_command(view, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "vl_convert", None)
    with pytest.raises(ImportError, match=r"pip install .*perclust-widget\[export\]"):
        view.save(tmp_path / "a.svg")
    view.save(tmp_path / "a.html")


def test_hover_columns_too_large_for_a_page_are_left_out_with_a_warning(tmp_path, monkeypatch):
    rows = np.random.default_rng(0).random((8_000, 3))
    view = pc.Scatter(rows, 0, 1, hover=2, n_clusters=2)
    view.save(tmp_path / "full.html")
    monkeypatch.setattr(stored_fits, "MAX_DETAIL_BYTES", 1_000)
    with pytest.warns(UserWarning, match="hover columns") as caught:
        view.save(tmp_path / "lean.html")
    assert caught[0].filename == __file__
    assert (tmp_path / "lean.html").stat().st_size < (tmp_path / "full.html").stat().st_size - 5e4


@pytest.mark.parametrize("name", VIEWS)
def test_an_output_is_useful_without_widgets(name):
    output, _ = hostile(name)[0]._repr_mimebundle_()
    assert "application/vnd.jupyter.widget-view+json" in output
    assert HOSTILE in output["text/plain"]
    assert any(word in output["text/plain"] for word in ("120 rows", "4 nodes"))
    assert "&lt;/script&gt;&lt;img" in output["text/html"]
    assert "<img src=x" not in output["text/html"]
    if name != "SummaryTree":
        picture = Image.open(io.BytesIO(base64.b64decode(output["image/png"])))
        assert np.count_nonzero(np.ptp(np.asarray(picture), axis=2) > 60) > 200  # coloured pixels


def test_linked_opacity_follows_the_views_own_marks():
    rows = np.random.default_rng(0).random((200, 2))
    view = pc.Scatter(rows, 0, 1, n_clusters=2)
    view.show_linked(rows[:, 0])
    view.x_domain = (0, 0.5)
    opacity = np.frombuffer(view._linked["opacity"]["buffer"], np.uint8) / 255
    np.testing.assert_allclose(opacity, view.picture.marks.x / 65535 / 2, atol=0.005)


@pytest.mark.parametrize("name", VIEWS)
def test_a_view_that_was_shown_saved_and_closed_is_freed(name, tmp_path):
    view = example(name)[0]
    view._repr_mimebundle_()
    view.save(tmp_path / "a.html")
    view.close()
    alive = weakref.ref(view)
    del view
    gc.collect()
    assert alive() is None
