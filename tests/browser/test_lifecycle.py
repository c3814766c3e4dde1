"""A view's life in JupyterLab: long work, a lost kernel, several views, and closing."""

import pytest
from playwright.sync_api import expect

from tests.browser import leaks
from tests.browser.lab import PANEL, Lab, ready
from tests.browser.pages import download, opened

IRIS = "(pc.datasets.iris(), 'petal_length', 'petal_width', n_clusters=3)"

ENDLESS = f"""
import time
class Endless(pc.Scatter):
    working = False
    def _compute(self, options, cache):
        while options['hard']:
            self.working = True
            time.sleep(0.02)
        return super()._compute(options, cache)
w = Endless{IRIS}
w
"""


def pressed(view, name):
    return view.get_by_role("button", name=name, pressed=True)


def test_long_work_says_so_and_an_interrupt_leaves_the_last_picture(lab):
    view = lab.show(ENDLESS)
    view.get_by_role("button", name="Hard").click()
    expect(view).to_have_attribute("data-state", "busy")
    expect(view.get_by_text("Interrupt the kernel to stop")).to_be_visible()
    lab.command("notebook:interrupt-kernel")
    expect(view.get_by_role("alert")).to_contain_text("Interrupted")
    expect(pressed(view, "Soft")).to_be_visible()
    expect(view.get_by_text("Interrupt the kernel to stop")).to_be_hidden()
    assert lab.value("w.working, w.hard, type(w.model).__name__") == [True, False, "SoftClustering"]
    view.get_by_role("slider", name="Clusters").press("ArrowRight")
    expect(ready(view).locator("[data-cluster]")).to_have_count(4)


def test_two_views_of_one_model_agree_and_one_outlives_the_other(lab):
    first = lab.show(f"w = pc.Scatter{IRIS}; box = ipywidgets.HBox([w, w]); box")
    second = ready(lab.page.locator(".perclust").nth(1))
    first.locator('[data-cluster="1"]').click()
    expect(second.locator('[data-cluster="1"]')).to_have_attribute("aria-pressed", "true")
    second.get_by_role("slider", name="Clusters").press("ArrowRight")
    expect(first.locator("[data-cluster]")).to_have_count(4)
    lab.run("box.children = [w]")
    expect(lab.page.locator(".perclust")).to_have_count(1)
    ready(first).get_by_role("button", name="Hard").click()
    lab.until("w.hard")
    ready(first)


def test_the_html_button_gives_a_working_page_and_leaves_the_notebook_unmodified(
    lab, browser, tmp_path
):
    view = lab.show(f"w = pc.Scatter{IRIS}; w.title = 'Iris/../petals'; w")
    lab.command("docmanager:save")
    view.locator('[data-cluster="2"]').click()
    lab.until("w.selected", [2])
    name, content = download(view, "HTML")
    assert name == "Iris-petals.html"
    assert lab.page.evaluate(f"{PANEL}.context.model.dirty") is False
    (tmp_path / name).write_bytes(content)
    with opened(browser, tmp_path / name) as saved:
        expect(saved.locator('[data-cluster="2"]')).to_have_attribute("aria-pressed", "true")


def test_thirty_views_all_draw_and_once_closed_leave_nothing(lab):
    lab.run("ipywidgets.Widget.close_all()")
    leaks.show_many(lab, 1)
    leaks.close_all(lab)
    before = leaks.all_listeners(lab)
    leaks.show_many(lab, 30)
    expect(lab.page.locator(".perclust [data-cluster='0']")).to_have_count(30)
    assert len(leaks.listeners_of_views(lab)) >= 30
    leaks.close_all(lab)
    assert leaks.alive_in_kernel(lab) == 0
    assert leaks.listeners_of_views(lab) == []
    assert (
        leaks.all_listeners(lab) - before < 30
    )  # JupyterLab's own count wavers; a view has dozens


@pytest.fixture
def own_lab(browser, lab_server):
    notebook = Lab(browser, *lab_server)
    yield notebook
    notebook.close()


def test_without_a_kernel_a_view_says_so_and_still_selects(own_lab):
    view = own_lab.show(f"w = pc.Scatter{IRIS}; w")
    own_lab.page.evaluate(f"{PANEL}.sessionContext.shutdown()")
    view.get_by_role("button", name="Hard").click()
    expect(view.get_by_role("alert")).to_contain_text("Python does not answer")
    expect(pressed(view, "Soft")).to_be_visible()
    view.locator('[data-cluster="1"]').click()
    expect(ready(view).locator('[data-cluster="1"]')).to_have_attribute("aria-pressed", "true")
    assert own_lab.errors == []
