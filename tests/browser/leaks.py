"""Makes, shows and closes widgets in JupyterLab, and counts what is left."""

from playwright.sync_api import expect

from tests.browser.lab import PATIENCE

MAKE = """
import gc, weakref
table = pc.datasets.iris()
views = [pc.Scatter(table, 'petal_length', 'petal_width', height=160) for _ in range({count})]
made = globals().get('made', []) + [weakref.ref(view) for view in views]
display(*views)
"""


# Notes what a bundle (anywidget loads it from a blob) hangs on anything that outlives its view.
_WATCH = """() => {
  if (window.held) return;
  const held = (window.held = new Set());
  const fromView = () => new Error().stack.includes("blob:");
  const wrap = (owner, name, note) => {
    const plain = owner.prototype[name];
    owner.prototype[name] = function (...given) {
      note(this ?? window, ...given);
      return plain.apply(this, given);
    };
  };
  const drop = (test) => held.forEach((entry) => test(entry) && held.delete(entry));
  const lasting = [window, document, document.documentElement, document.body];
  wrap(EventTarget, "addEventListener", (target, type, listener, options) => {
    if ((lasting.includes(target) || target instanceof MediaQueryList) && fromView()) {
      const entry = { target, type, listener };
      held.add(entry);
      options?.signal?.addEventListener("abort", () => held.delete(entry), { once: true });
    }
  });
  wrap(EventTarget, "removeEventListener", (target, type, listener) =>
    drop((each) => each.target === target && each.type === type && each.listener === listener),
  );
  for (const kind of [ResizeObserver, MutationObserver, IntersectionObserver]) {
    wrap(kind, "observe", (target) => fromView() && held.add({ target, type: kind.name }));
    wrap(kind, "disconnect", (target) => drop((each) => each.target === target));
  }
}"""


def show_many(lab, count):
    """Returns once all have drawn."""
    lab.page.evaluate(_WATCH)
    lab.start(MAKE.format(count=count))
    expect(lab.page.locator('.perclust[data-state="ready"]')).to_have_count(count, timeout=PATIENCE)


def close_all(lab):
    lab.run("[view.close() for view in views]; del views")
    expect(lab.page.locator(".perclust")).to_have_count(0, timeout=PATIENCE)
    lab.start("pass")


def alive_in_kernel(lab):
    lab.run("gc.collect()")
    return lab.value("sum(view() is not None for view in made)")


def listeners_of_views(lab):
    """The kinds of the listeners and observers that views still have outside themselves."""
    return lab.page.evaluate("[...held].map(entry => entry.type)")


def all_listeners(lab):
    """Every listener in the page, the host's too, after a garbage collection."""
    session = lab.page.context.new_cdp_session(lab.page)
    session.send("HeapProfiler.collectGarbage")
    count = session.send("Memory.getDOMCounters")["jsEventListeners"]
    session.detach()
    return count
