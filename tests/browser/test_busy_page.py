"""Slow laptops and long work."""

from playwright.sync_api import expect

from tests.browser.lab import PANEL, ready

#: The next bundle to load keeps the page busy for longer than anywidget waits.
STALL = """() => {
  const create = URL.createObjectURL;
  URL.createObjectURL = blob => {
    URL.createObjectURL = create;
    for (const end = performance.now() + 3000; performance.now() < end; );
    return create(blob);
  };
}"""
SCATTER = "view = pc.Scatter(pc.datasets.iris(), 'petal_length', 'petal_width', n_clusters=3)"


def test_a_view_that_loads_on_a_busy_page_still_hears_python(lab):
    lab.page.evaluate(STALL)
    view = lab.show(f"{SCATTER}\ndisplay(view)\nview.title = 'Missed'")
    expect(view.locator(".perclust-title")).to_have_text("Missed")
    lab.run("view.title = 'Heard'")
    expect(view.locator(".perclust-title")).to_have_text("Heard")
    view.get_by_role("slider", name="Clusters").press("ArrowRight")
    expect(ready(view).locator("[data-cluster]")).to_have_count(4)
    lab.run("view.selected += [1]")
    expect(view.locator("[data-cluster='1']")).to_have_attribute("aria-pressed", "true")


def test_long_work_shows_one_bar_and_leaves_none(lab):
    lab.run("from perclust_widget.data.progress import progress; import time")
    loops = "for label in 'ab':\n for i in progress(range(99), label * 9):\n  time.sleep(0.1)"
    count = """() => {
      const bars = () => document.querySelector('.jp-OutputArea').innerText.match(/\\d+\\/99/g);
      window.bars = [];
      new MutationObserver(() => window.bars.push(bars()?.length ?? 0))
        .observe(document.querySelector('.jp-OutputArea'), {subtree: true, childList: true});
    }"""
    lab.page.evaluate(count)
    lab.start(f"{loops}\n  if i == 15: break")
    assert max(lab.page.evaluate("window.bars")) == 1
    expect(lab.page.locator(".jp-OutputArea").first).to_have_text("")
    outputs = lab.page.evaluate(f"{PANEL}.content.widgets[0].model.outputs.toJSON()")
    assert [output["data"] for output in outputs] == [{"text/html": ""}]


def test_the_noise_is_drawn_beside_the_data_and_follows_it(lab):
    view = lab.show(f"{SCATTER}\nview")
    view.get_by_label("Compare with noise").check()
    noise = ready(lab.page.locator(".perclust-noise .perclust"))
    data_box, noise_box = (v.locator(".perclust-stage").bounding_box() for v in (view, noise))
    assert noise_box["x"] >= data_box["x"] + data_box["width"]
    lab.run("view.n_clusters = 5")
    expect(noise.locator("[data-cluster]")).to_have_count(5)
    noise.locator("[data-cluster='2']").click()
    expect(noise.locator("[data-cluster='2']")).to_have_attribute("aria-pressed", "true")
    assert lab.value("view.selected") == []
    view.get_by_label("Compare with noise").uncheck()
    expect(lab.page.locator(".perclust")).to_have_count(1)
