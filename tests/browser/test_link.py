"""A selection in any of three linked views is drawn in the other two."""

from playwright.sync_api import expect

from tests.browser.lab import ready

CANVASES = "all => all.map(canvas => canvas.style.opacity + canvas.toDataURL()).join()"


def test_a_three_way_link(lab):
    lab.show(
        "data = pc.datasets.iris()\n"
        "scatter = pc.Scatter(data, 'petal_length', 'petal_width', n_clusters=3, height=200)\n"
        "views = [scatter, pc.Parallel(data, height=200), pc.GroupMap(scatter.model, height=200)]\n"
        "linked = pc.link(*views); ipywidgets.VBox(views)"
    )
    expect(lab.page.locator(".perclust")).to_have_count(3)
    views = lab.page.locator(".perclust").all()

    def drawn():
        return [ready(view).locator("canvas").evaluate_all(CANVASES) for view in views]

    plain = drawn()
    for position, view in enumerate(views):
        view.locator('[data-cluster="0"]').first.press("Enter")
        lab.until("[v.selected for v in views]", [[0] if i == position else [] for i in range(3)])
        assert all(now != before for now, before in zip(drawn(), plain, strict=True))

    lab.run("views[2].selected = []; views[1].brushes = {'petal_length': [(0, 2)]}")
    lab.until("np.frombuffer(scatter._linked['opacity']['buffer'], np.uint8).sum() / 255", 50)
    assert drawn()[0] != plain[0]
    lab.run("linked.unlink()")
    lab.page.keyboard.press("Escape")
    lab.until("scatter._linked", None)
    assert drawn()[0] == plain[0]
