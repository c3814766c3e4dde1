"""`jupyter nbconvert --to html --execute`, read with no network."""

import base64
import json
import os
import re
import subprocess
import sys
import zlib

import nbformat
import pytest
from playwright.sync_api import expect

from tests.browser.lab import PATIENCE, boxes_of, ready

PLACES = 'script[type="application/vnd.jupyter.widget-view+json"]'
STATE = r'<script type="application/vnd.jupyter.widget-state\+json">(.*?)</script>'
TITLE = "</script><img src=x onerror=alert(1)>"
SETUP = """
import ipywidgets, perclust_widget as pc
iris = pc.datasets.iris()
private = iris.assign(note=["SECRET" + name for name in iris.species])
axes = "petal_length", "petal_width"
"""
#: Each cell, and a text that each of its pictures must show.
CELLS = {
    "scatter": (
        f"s = pc.Scatter(private, *axes, color='species', n_clusters=3, title={TITLE!r}); s",
        ["petal_width"],
    ),
    "parallel": ("pc.Parallel(private, list(axes))", ["petal_width"]),
    "tree": ("pc.SummaryTree(pc.datasets.flare())", ["flare"]),
    "groups": ("pc.GroupMap(s.model)", ["150 rows"]),
    "curve": ("pc.RateDistortion(s, betas=[3, 10, 30])", ["bits"]),
    "studio": ("d = pc.Studio(iris, *axes); d.pin(); d", ["petal_width"] * 2),
    "explore": ("pc.explore(iris, *axes)", ["petal_width"]),
    "box": ("ipywidgets.HBox([s, pc.Scatter(iris, *axes)])", ["setosa", "petal_width"]),
    "mixed": ("display(ipywidgets.VBox([ipywidgets.IntSlider(), s]))", ["setosa"]),
    "others": ("ipywidgets.VBox([ipywidgets.IntSlider()])", []),
}


@pytest.fixture(scope="module")
def converted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("converted")
    sources = [SETUP, *(source for source, _ in CELLS.values())]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)))
    nbformat.write(notebook, folder / "views.ipynb")
    command = [sys.executable, "-m", "nbconvert", "--to", "html", "--execute", "views.ipynb"]
    environment = {**os.environ, "IPYTHONDIR": str(folder / ".ipython")}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return folder / "views.html"


@pytest.fixture(scope="module")
def page(browser, converted):
    page = browser.new_page(viewport={"width": 1200, "height": 900}, offline=True)
    page.set_default_timeout(PATIENCE)
    trouble = []
    page.on("pageerror", lambda error: trouble.append(error.stack))
    page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
    page.goto(converted.as_uri())
    yield page
    page.close()
    assert trouble == []


def cell(page, name):
    return page.locator(".jp-CodeCell").nth(1 + list(CELLS).index(name))


def view_in(frame):
    frame.scroll_into_view_if_needed()
    return ready(frame.content_frame.locator(".perclust").first)


@pytest.mark.parametrize("name", CELLS)
def test_each_view_is_drawn_whole(page, name):
    frames = cell(page, name).locator("iframe")
    expect(frames).to_have_count(len(CELLS[name][1]))
    for frame, text in zip(frames.all(), CELLS[name][1], strict=True):
        expect(view_in(frame)).to_contain_text(text)
        fits = """(frame) => {
          const { height } = frame.contentDocument.querySelector("main").getBoundingClientRect();
          return height > 300 && Math.abs(frame.clientHeight - height) <= 1;
        }"""
        page.wait_for_function(fits, arg=frame.element_handle())
    # A widget manager from the network is left only the widgets that are not ours.
    expect(cell(page, name).locator(PLACES)).to_have_count(int(name in ("mixed", "others")))


def test_the_controls_that_remain_work(page):
    view = view_in(cell(page, "scatter").locator("iframe"))
    expect(view.locator(".perclust-title")).to_have_text(TITLE)
    expect(view.get_by_role("slider")).to_have_count(1)
    status = view.locator(".perclust-status")
    before = status.inner_text()
    view.get_by_role("slider", name="β").press("Home")
    expect(status).not_to_have_text(before)
    expect(view.get_by_role("searchbox")).to_have_count(0)
    view.locator('[data-cluster="0"]').click()
    expect(view.locator('[data-cluster="0"]')).to_have_attribute("aria-pressed", "true")
    tree = view_in(cell(page, "tree").locator("iframe"))
    n_nodes = tree.locator("[data-cluster]").count()
    tree.get_by_role("slider", name="Nodes").press("ArrowRight")
    expect(tree.locator("[data-cluster]")).to_have_count(n_nodes + 1)


def test_a_row_of_views_stays_a_row(page):
    left, right = boxes_of(cell(page, "box").locator("iframe"))
    assert left["y"] == right["y"]
    assert left["x"] + left["width"] <= right["x"] + 1


def test_columns_that_are_not_drawn_stay_out(page, converted):
    # Once, in the code of the first cell.
    assert converted.read_text("utf-8").count("SECRET") == 1
    pages = page.locator("iframe").evaluate_all("(frames) => frames.map((each) => each.srcdoc)")
    blobs = re.findall(r'id="perclust-blob-\d+">([^<]*)', "".join(pages))
    contents = b"".join(zlib.decompress(base64.b64decode(blob)) for blob in blobs)
    assert b"setosa" in contents
    assert b"SECRET" not in contents


def test_a_view_drawn_from_saved_state_has_no_control_that_needs_python(page, converted):
    """As a widget manager from the network does it, with the front end that the state holds."""
    models = json.loads(re.search(STATE, converted.read_text("utf-8"), re.DOTALL)[1])["state"]
    saved = next(each for each in models.values() if each["state"].get("title") == TITLE)
    draw = """async ([{ state, buffers }, places]) => {
      for (const { path, data } of buffers) {
        const bytes = Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0));
        const parent = path.slice(0, -1).reduce((record, key) => record[key], state);
        parent[path.at(-1)] = new DataView(bytes.buffer);
      }
      const script = new Blob([state._esm], { type: "text/javascript" });
      const { default: widget } = await import(URL.createObjectURL(script));
      document.head.appendChild(document.createElement("style")).textContent = state._css;
      const nothing = () => {};
      const model = { get: (key) => state[key], on: nothing, off: nothing, send: nothing };
      const output = document.querySelector(places).parentElement;
      widget.render({ model, el: output.appendChild(document.createElement("div")) });
    }"""
    page.evaluate(draw, [saved, PLACES])
    view = ready(cell(page, "mixed").locator(".perclust"))
    expect(view.locator("[data-cluster]")).to_have_count(3)
    expect(view.get_by_role("slider")).to_have_count(0)
    expect(view.get_by_role("searchbox")).to_have_count(0)
    expect(cell(page, "mixed").locator("iframe")).to_have_count(0)
