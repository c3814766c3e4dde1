"""The scatterplot in JupyterLab."""

import statistics
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.browser_clock import CLOCK, first_picture
from benchmarks.measure import Figure, seconds
from tests.browser.lab import open_lab

# jupyter-scatter has no flag for this: it has drawn once a copy of its canvas holds a point.
_THEIRS = """() => [...document.querySelectorAll('.jp-OutputArea canvas')].some(canvas => {
  if (canvas.width < 200 || canvas.height < 100) return false;
  const copy = new OffscreenCanvas(16, 16).getContext('2d');
  copy.drawImage(canvas, 0, 0, 16, 16);
  return new Set(new Uint32Array(copy.getImageData(0, 0, 16, 16).data.buffer)).size > 2;
})"""
_LASSO_STEP = f"""async (area, [x, y]) => {{
  const box = area.getBoundingClientRect();
  const at = {{clientX: box.left + x * box.width, clientY: box.top + y * box.height}};
  const pressed = {{buttons: 1, isPrimary: true, pointerId: 1}};
  const move = new PointerEvent("pointermove", {{...at, ...pressed}});
  return ({CLOCK})(() => area.dispatchEvent(move), () => true);
}}"""


def lasso_steps(lab: Any) -> list[float]:
    """The time to light the rows inside, at each of 40 corners round most of the plot."""
    area = lab.page.locator(".perclust-area")
    turns = np.linspace(0, 2 * np.pi, 41)
    first, *corners = (0.5 + 0.49 * np.c_[np.cos(turns), np.sin(turns)]).tolist()
    box = area.bounding_box()
    area.hover(position={"x": first[0] * box["width"], "y": first[1] * box["height"]})
    lab.page.mouse.down()
    steps = [area.evaluate(_LASSO_STEP, corner) for corner in corners]
    lab.page.mouse.up()
    return steps


def flights(lab: Any) -> Iterator[Figure]:
    lab.run("data = pc.datasets.flights()")
    code = "pc.Scatter(data, 'distance', 'delay', n_clusters=100)"
    cold, warm = first_picture(lab, code, repeats=1), first_picture(lab, code)
    yield Figure(
        "First picture of 200,000 flights, k = 100: a kernel's first view, and a later one",
        f"{seconds(cold)} and {seconds(warm)}",
        "1.5 s",
        max(cold, warm) <= 1.5,
    )
    lasso = statistics.median(lasso_steps(lab)[20:])
    what = "A lasso over those rows, from a move to the painted frame"
    yield Figure(what, seconds(lasso), "50 ms", lasso <= 0.05)


def a_million_rows(lab: Any, received: list[int]) -> Iterator[Figure]:
    lab.run(
        "import jscatter; from benchmarks.measure import blobs\n"
        "data = pd.DataFrame(blobs(1_000_000), columns=['x', 'y'])"
    )
    received.clear()
    ours = first_picture(lab, "pc.Scatter(data, 'x', 'y')")
    sent = sum(received) / 3e6
    theirs = first_picture(lab, "jscatter.Scatter(data=data, x='x', y='y').show()", _THEIRS)
    yield Figure(
        "First picture of a million rows, against jupyter-scatter with WebGL in software",
        f"{seconds(ours)} against {seconds(theirs)}",
        "sooner",
        ours < theirs,
    )
    yield Figure("Sent to the browser for it", f"{sent:.1f} MB", "under 4 MB", sent < 4)


def run() -> Iterator[Figure]:
    with open_lab() as lab:
        received: list[int] = []
        lab.page.on(
            "websocket", lambda ws: ws.on("framereceived", lambda f: received.append(len(f)))
        )
        lab.page.reload()
        lab.wait_for_kernel()
        lab.run(f"import sys; sys.path.append({str(Path(__file__).parents[1])!r})")
        yield from flights(lab)
        yield from a_million_rows(lab, received)
