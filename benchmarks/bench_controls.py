"""Controls in JupyterLab"""

import statistics
from collections.abc import Iterator
from typing import Any

from benchmarks.browser_clock import CLOCK
from benchmarks.measure import Figure, seconds
from benchmarks.yardstick import Yardstick
from tests.browser.lab import open_lab, ready

_FLIGHTS = "pc.Scatter(pc.datasets.flights(), 'distance', 'delay', n_clusters=100)"
#: The slider's stops from 10 to 3,000.
_STOPS = range(13, 46)
#: A hand that drags slowly reaches a new stop after this many milliseconds.
_PACE = 150

# The status line is drawn in the same frame as the discs, and differs between any two stops.
_BETA_STEP = f"""(root, stop) => {{
  const slider = root.querySelector('input[aria-label*="β"]');
  const status = () => root.querySelector('.perclust-status').textContent;
  const before = status();
  slider.value = stop;
  return ({CLOCK})(() => slider.dispatchEvent(new Event("input")), () => status() !== before);
}}"""
_HIGHLIGHT = f"""disc => ({CLOCK})(
  () => disc.dispatchEvent(new PointerEvent("click", {{bubbles: true}})),
  () => disc.getAttribute("aria-pressed") === "true")"""
# From each move of the pointer to the end of the frame that shows it.
_WATCH = """() => {
  window.lags = [];
  addEventListener("pointermove", (event) => {
    if (!event.buttons) return;
    const shown = () => window.lags.push(performance.now() - event.timeStamp);
    requestAnimationFrame(() => setTimeout(shown));
  });
}"""


def step_time(view: Any, stops: range) -> float:
    times = []
    for stop in stops:
        times.append(view.evaluate(_BETA_STEP, stop))
        ready(view)
    return statistics.median(times)


def dragging(lab: Any, yardstick: Yardstick) -> Iterator[Figure]:
    view = lab.show(_FLIGHTS)
    # Without the pointer or the focus, the slider asks for nothing ahead.
    new = step_time(view, _STOPS)
    yield yardstick.figure("β over 200,000 flights, k = 100: a new stop", new, 0.12)
    yield yardstick.figure("A stop already fitted", step_time(view, _STOPS[-2::-1]), 0.035)

    view = lab.show(_FLIGHTS)
    step_time(view, _STOPS[:1])
    view.get_by_role("slider", name="β").focus()
    times = []
    for stop in _STOPS[1:]:
        lab.page.wait_for_timeout(_PACE)
        times.append(view.evaluate(_BETA_STEP, stop))
    what = f"A new stop while the slider is held, with {_PACE} ms between stops"
    yield Figure(what, seconds(statistics.median(times)))


def highlighting(lab: Any, yardstick: Yardstick) -> Iterator[Figure]:
    view = lab.show(_FLIGHTS)
    clicks = []
    for disc in view.locator("[data-cluster]").all()[:15]:
        lab.page.wait_for_timeout(300)
        clicks.append(disc.evaluate(_HIGHLIGHT))
    yield yardstick.figure("A highlight, from click to frame", statistics.median(clicks), 0.03)


def brushing(lab: Any, yardstick: Yardstick) -> Iterator[Figure]:
    view = lab.show("pc.Parallel(pc.datasets.flights(), mode='lines')")
    track = view.locator('[data-axis="distance"] .perclust-track').bounding_box()
    x = track["x"] + track["width"] / 2
    bottom = track["y"] + track["height"] - 7
    lab.page.evaluate(_WATCH)
    lab.page.mouse.move(x, bottom)
    lab.page.mouse.down()
    for step in range(1, 41):
        lab.page.mouse.move(x, bottom - 6 * step)
        lab.page.wait_for_function(f"window.lags.length >= {step}")
    lab.page.mouse.up()
    lag = statistics.median(lab.page.evaluate("window.lags")) / 1000
    yield yardstick.figure("A brush over 200,000 lines, from pointer to frame", lag, 0.05)


def run() -> Iterator[Figure]:
    yardstick = Yardstick()
    yield yardstick.own_figure()
    with open_lab() as lab:
        for part in dragging, highlighting, brushing:
            yield from part(lab, yardstick)
