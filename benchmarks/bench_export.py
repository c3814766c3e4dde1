"""Saved pages, charts and many widgets."""

import json
import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import perclust_widget as pc
from benchmarks.measure import Figure, blobs, seconds, timed
from tests.browser import leaks
from tests.browser.hosts import chromium
from tests.browser.lab import open_lab

# The page's own clock, from the start of navigation to the frame after the view says it is ready.
_NOTE_READY = """
new MutationObserver(() => {
  if (document.querySelector('.perclust[data-state="ready"]')) {
    requestAnimationFrame(() => (window.readyAt ??= performance.now()));
  }
}).observe(document, { subtree: true, attributeFilter: ["data-state"] });
"""


def _opening_seconds(path: Path) -> float:
    times = []
    with chromium() as browser:
        for _ in range(3):
            page = browser.new_page(offline=True)
            page.add_init_script(_NOTE_READY)
            page.goto(path.as_uri())
            times.append(page.wait_for_function("window.readyAt").json_value() / 1000)
            page.close()
    return statistics.median(times)


def _files(folder: Path) -> Iterator[Figure]:
    view = pc.Scatter(blobs(200_000), 0, 1, n_clusters=100, beta=100)
    path = folder / "page.html"
    took, _ = timed(lambda: view.save(path), 1)
    size, opening = path.stat().st_size / 1e6, _opening_seconds(path)
    what = "Saved scatterplot, 200,000 rows, k = 100, β = 100"
    yield Figure(f"{what}: size", f"{size:.2f} MB", "under 5 MB", size < 5)
    yield Figure(f"{what}: ready after opening", seconds(opening), "1.5 s", opening <= 1.5)
    yield Figure(f"{what}: time to save", seconds(took))
    took, text = timed(lambda: json.dumps(view.to_altair().to_dict()))
    yield Figure(
        "The same as an Altair chart, in JSON", f"{len(text) / 1e6:.2f} MB, {seconds(took)}"
    )
    figure = folder / "figure.pdf"
    took, _ = timed(lambda: view.save(figure), 1)
    yield Figure("The same as a PDF", f"{figure.stat().st_size / 1e6:.2f} MB, {seconds(took)}")
    took, _ = timed(view._repr_mimebundle_)
    yield Figure("Its still preview, made at each display", seconds(took))


def _many_widgets() -> Iterator[Figure]:
    with open_lab() as lab:
        start = time.perf_counter()
        leaks.show_many(lab, 30)
        took = time.perf_counter() - start
        drawn = lab.page.locator(".perclust [data-cluster='0']").count()
        yield Figure(
            "30 widgets in one notebook", f"{drawn} drawn in {seconds(took)}", "all", drawn == 30
        )
        leaks.close_all(lab)
        before = leaks.all_listeners(lab)
        for _ in range(10):
            leaks.show_many(lab, 20)
            leaks.close_all(lab)
        what = "200 more widgets made, shown and closed"
        alive, ours = leaks.alive_in_kernel(lab), len(leaks.listeners_of_views(lab))
        yield Figure(f"{what}: alive in the kernel", str(alive), "0", alive == 0)
        yield Figure(f"{what}: views' listeners and observers left", str(ours), "0", ours == 0)
        growth = leaks.all_listeners(lab) - before
        yield Figure(f"{what}: change in all listeners, JupyterLab's included", f"{growth:+d}")


def run() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        yield from _files(Path(folder))
    yield from _many_widgets()
