"""The rate–distortion curve beside its scatterplot, in real JupyterLab."""

from playwright.sync_api import expect

from tests.browser.lab import ready


def test_click_play_and_follow(lab):
    scatter = lab.show(
        "w = pc.Scatter(pc.datasets.iris(), 'petal_length', 'sepal_width', n_clusters=5)\n"
        "curve = pc.RateDistortion(w, betas=[1, 8, 15, 200])\n"
        "seen = []; w.observe(lambda change: seen.append(change.new), 'beta')\n"
        "ipywidgets.HBox([w, curve])"
    )
    curve = ready(lab.page.locator(".perclust-curve"))
    curve.locator(".perclust-curve-dot").first.click(force=True)
    lab.until("w.beta", 1)
    expect(scatter.locator("[data-cluster]")).to_have_count(1)
    expect(curve.get_by_role("status")).to_contain_text("information kept 0.00 bits")

    curve.get_by_role("button", name="Play").click()
    lab.until("seen", [1, 8, 15, 200])
    expect(curve.get_by_role("button", name="Play")).to_be_visible()
    expect(scatter.locator("[data-cluster]")).to_have_count(5)

    scatter.get_by_role("slider", name="Clusters").press("ArrowRight")
    expect(curve.get_by_role("status")).to_contain_text("6 clusters")
    ready(curve)
