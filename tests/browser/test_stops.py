"""Sliders that keep their stops and ask ahead, and the slider that a saved page gets unasked."""

import numpy as np
import pytest
from playwright.sync_api import expect

import perclust_widget as pc
from tests.browser.lab import ready
from tests.browser.pages import opened

SCATTER = "pc.Scatter(pc.datasets.penguins(), 'bill_length_mm', 'body_mass_g', beta={})"
#: Notes each stop that Python is asked for, and holds a chosen one back while a file is there.
WATCH = """
import os, time
asked = []
model = w.model
fit_ahead = w._fit_ahead
apply = w._apply

def held_back(changes):
    while os.path.exists(gate):
        time.sleep(0.05)
    apply(changes)

w._fit_ahead = lambda changes: (asked.append(changes), fit_ahead(changes))[1]
w._apply = held_back
"""


def status_at(beta):
    view = eval(SCATTER.format(beta))
    return " · ".join(view.picture.scene.status.facts)


def test_a_stop_beside_the_thumb_is_drawn_before_python_answers(lab, tmp_path):
    gate = tmp_path / "gate"
    view = lab.show(f"w = {SCATTER.format(10)}; w")
    lab.run(f"gate = {str(gate)!r}{WATCH}")
    slider = view.get_by_role("slider", name="β")
    status = view.locator(".perclust-status")
    slider.focus()
    lab.until("sorted(each['beta'] for each in asked)", [7, 8.5, 12, 14, 17])
    assert lab.value("[w.beta, w.model is model]") == [10, True]

    gate.touch()
    try:
        for key, beta in ("Right", 12), ("Right", 14), ("Left", 12), ("Left", 10), ("Left", 8.5):
            slider.press(f"Arrow{key}")
            expect(status).to_contain_text(status_at(beta))
            expect(view).to_have_attribute("data-state", "busy")
    finally:
        gate.unlink()
    ready(view)
    assert lab.value("[w.beta, w.model.beta_]") == [8.5, 8.5]
    expect(status).to_contain_text(status_at(8.5))


def test_kept_stops_go_when_another_option_changes(lab):
    view = lab.show(f"w = {SCATTER.format(10)}; w")
    slider = view.get_by_role("slider", name="β")
    slider.press("ArrowRight")
    ready(view)
    lab.run("w.x_scale = 'log'")
    slider.press("ArrowLeft")
    ready(view)
    facts = lab.value("w.picture.scene.status.facts")
    assert lab.value("w.beta") == 10
    assert " · ".join(facts) != status_at(10)
    expect(view.locator(".perclust-status")).to_contain_text(" · ".join(facts))


@pytest.mark.parametrize("options", [{"beta": 20}, {"rate": 1.5}])
def test_a_saved_scatterplot_has_a_slider_that_opens_at_its_own_fit(browser, tmp_path, options):
    live = pc.Scatter(pc.datasets.penguins(), "bill_length_mm", "body_mass_g", **options)
    live.save(tmp_path / "page.html")
    with opened(browser, tmp_path / "page.html") as view:
        status = view.locator(".perclust-status")
        expect(status).to_contain_text(" · ".join(live.picture.scene.status.facts))
        view.get_by_role("slider", name="β").press("ArrowRight")
        live.update(beta=float(f"{2 * live.model.beta_:.2g}"), n_clusters=live.model.n_clusters)
        expect(status).to_contain_text(" · ".join(live.picture.scene.status.facts))


def test_the_slider_has_only_the_stops_that_fit_in_five_megabytes(browser, tmp_path):
    rows = np.random.default_rng(0).random((290_000, 3))
    pc.Scatter(rows, 0, 1, color=2, n_clusters=30).save(tmp_path / "page.html")
    assert (tmp_path / "page.html").stat().st_size < 5e6
    with opened(browser, tmp_path / "page.html") as view:
        slider = view.get_by_role("slider", name="β")
        assert 1 <= int(slider.get_attribute("max")) < 8


def test_discs_glide_to_a_new_fit_but_not_in_a_drag(browser, tmp_path):
    eval(SCATTER.format(10)).save(tmp_path / "page.html")
    with opened(browser, tmp_path / "page.html") as view:
        status = view.locator(".perclust-status")
        for now, key, glides in (5000, "End", 1), (5100, "Home", 0), (9000, "End", 1):
            view.page.evaluate(f"() => void (performance.now = () => {now})")
            before = status.inner_text()
            view.get_by_role("slider", name="β").press(key)
            expect(status).not_to_have_text(before)
            expect(view.locator(".perclust-discs.perclust-transition")).to_have_count(glides)
