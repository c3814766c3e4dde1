import { html, prefersStill, whenChanged } from "../core/dom";
import { Selection } from "../core/selection";
import { Shell } from "../core/shell";
import type { Model } from "../core/store";
import { textWidth } from "../core/text";
import { css, type Theme } from "../core/theme";
import { widget } from "../core/widget";
import type { AmountFormat, TreeMarks, TreeScene } from "../scenes";
import "./tree.css";
import { factsOf, legendOf } from "./captions";
import { Catalog } from "./catalog";
import { shownCount, treeControls } from "./controls";
import { Drawing } from "./drawing";
import { type Layout, layOut } from "./layout";
import { breadcrumb, holdings, matches } from "./panel";
import { type Found, Search } from "./search";
import {
  firstEntry,
  holderOf,
  type Summary,
  type SummaryNode,
  summaryOf,
  titleOf,
} from "./summary";

/** Room for the bar that a tall tree scrolls with. */
const SCROLLBAR = 16;
const MAX_SECTIONS = 8;

function render({ model, el }: { model: Model; el: HTMLElement }): () => void {
  const shell = new Shell(model, el, "tree");
  const { store } = shell;
  const drawing = new Drawing();
  const selection = new Selection(shell);
  const search = new Search(shell);
  const crumbs = html("nav", { class: "perclust-tree-crumbs", "aria-label": "Subtree shown" });
  const scroller = html("div", { class: "perclust-tree-scroller" }, drawing.element);
  const panel = html("div", {
    class: "perclust-tree-panel",
    tabindex: 0,
    role: "region",
    "aria-label": "Listed nodes",
    "data-export": "skip",
  });
  shell.stage.append(crumbs, html("div", { class: "perclust-tree-body" }, scroller, panel));
  shell.addControls([...treeControls(store), search.control()]);
  let summary: Summary = [];
  let layout: Layout | null = null;
  const amounts = (): AmountFormat => store.record<TreeScene>("_scene").amounts;

  /** What summarises a node's part of the tree, if that would show something new. */
  const drillInto = (node: SummaryNode): (() => void) | null => {
    const siblings = node.kind === "group" ? (node.parent?.children ?? []) : [];
    const shown = siblings.filter((other) => other !== node).map((other) => other.node);
    const isNew = node.node !== summary[0].node || shown.length > 0;
    if (!store.canRequest("exclude") || node.extent === 1 || node.total === 0 || !isNew)
      return null;
    return () => {
      selection.leave();
      const exclude = [...store.get<number[]>("exclude"), ...shown];
      store.request({ root: node.node, exclude, selected: [] });
    };
  };
  const reveal = (node: SummaryNode, behavior: ScrollBehavior): void => {
    const box = layout?.boxes[node.number];
    if (!box) return;
    const left = box.x + box.width + 24 > scroller.clientWidth ? box.x - 48 : 0;
    scroller.scrollTo({ left, top: box.y - scroller.clientHeight / 2, behavior });
  };
  const select = (node: SummaryNode): void => {
    store.set({ selected: [node.number] });
    reveal(node, prefersStill() ? "auto" : "smooth");
  };

  const nodeAt = (event: Event): SummaryNode | undefined =>
    summary[selection.markOf(event.target)?.cluster ?? -1];
  const describe = (node: SummaryNode, at: { clientX: number; clientY: number }): void => {
    selection.preview(node.number);
    shell.tooltip.show(at, titleOf(node), factsOf(node, amounts()));
  };
  selection.onFocus = ({ cluster, element }) => {
    const { right, top } = element.getBoundingClientRect();
    describe(summary[cluster], { clientX: right, clientY: top });
  };
  drawing.element.addEventListener("pointermove", (event) => {
    const node = nodeAt(event);
    if (node) describe(node, event);
    else selection.leave();
  });
  drawing.element.addEventListener("pointerleave", () => selection.leave());
  drawing.element.addEventListener("click", (event) => {
    const node = nodeAt(event);
    if (node) selection.click(node.number, event);
    else selection.clear();
  });
  drawing.element.addEventListener("dblclick", (event) => {
    const node = nodeAt(event);
    if (node) drillInto(node)?.();
  });

  const [regular, bold] = [textWidth(11), textWidth(11, 700)];
  const currentSummary = whenChanged(summaryOf);
  const catalogOf = whenChanged(
    (marks: TreeMarks, scene: TreeScene) => new Catalog(marks.index, scene.more),
  );
  const place = whenChanged((nodes: Summary, width: number, height: number) => {
    const measure = (text: string, isBold: boolean): number => (isBold ? bold : regular)(text);
    const isFirst = layout?.boxes[0].node.key !== nodes[0].key;
    layout = layOut(nodes, width - SCROLLBAR, height, measure);
    scroller.style.setProperty("--perclust-tallest", `${height}px`);
    panel.style.maxHeight = `${Math.min(Math.max(layout.height, 240), height)}px`;
    selection.leave();
    const placed = drawing.show(layout);
    if (isFirst) reveal(nodes[0], "auto");
    return placed;
  });
  const showCrumbs = whenChanged((marks: TreeMarks, scene: TreeScene) => {
    const go = (root: number | null): void => store.request({ root, exclude: [], selected: [] });
    const way = breadcrumb(
      scene.crumbs,
      marks.n_excluded > 0,
      store.canRequest("exclude") ? go : null,
    );
    crumbs.replaceChildren(...way);
  });
  const holdersOf = whenChanged(
    (found: Found | null, nodes: Summary) =>
      new Set(found?.entries.map(({ rank }) => holderOf(nodes, rank))),
  );
  const foundList = whenChanged(
    (found: Found | null, nodes: Summary) => found && matches(found, nodes, amounts(), select),
  );
  const showPanel = whenChanged(
    (nodes: Summary, catalog: Catalog, selected: string, list: HTMLElement | null) => {
      const chosen = (JSON.parse(selected) as number[])
        .slice(-MAX_SECTIONS)
        .flatMap((n) => nodes[n] ?? []);
      // The list of matches stays in place, so that it keeps the focus.
      for (const child of [...panel.children]) if (child !== list) child.remove();
      if (list && !list.isConnected) panel.append(list);
      panel.append(...chosen.map((node) => holdings(node, catalog, amounts(), drillInto(node))));
    },
  );
  const colorsOf = whenChanged((theme: Theme, on: boolean) =>
    on ? theme.palette.map((color) => css(color)) : null,
  );
  const showLegend = whenChanged((...parts: Parameters<typeof legendOf>) =>
    shell.legend.replaceChildren(...legendOf(...parts)),
  );

  return shell.run(() => {
    const marks = store.record<TreeMarks>("_marks");
    const scene = store.record<TreeScene>("_scene");
    if (scene.marks_id !== marks.id) return false;
    const count = shownCount(store, scene);
    summary = currentSummary(scene, count);
    selection.decorate(place(summary, shell.width, store.get("height")));

    const catalog = catalogOf(marks, scene);
    const found = search.results(marks, catalog);
    const holders = holdersOf(found, summary);
    const colors = colorsOf(shell.theme, store.get("color_by") === "branch");
    const sent = store.record<Uint8Array | null>("_linked");
    const linked = !selection.selected.length && sent?.length === scene.item.length ? sent : null;
    const onPath = new Set<SummaryNode>();
    for (const number of selection.active) {
      for (let node: SummaryNode | null = summary[number]; node; node = node.parent)
        onPath.add(node);
    }
    drawing.decorate((node) => ({
      color: colors?.[node.branch] ?? null,
      linked: linked && linked[firstEntry(count) + node.number] / 255,
      found: holders.has(node),
      onPath: onPath.has(node),
    }));
    shell.root.classList.toggle("perclust-tree-by-branch", colors != null);
    shell.root.classList.toggle("perclust-tree-linked", linked != null);
    shell.root.classList.toggle("perclust-tree-searching", holders.size > 0);

    showCrumbs(marks, scene);
    showPanel(summary, catalog, JSON.stringify(selection.selected), foundList(found, summary));
    showLegend(scene, summary, colors, linked != null);
    shell.setStatus(scene.statuses[count - 1]);
    const hasArrived = drawing.advance();
    if (!hasArrived) shell.redraw();
    return hasArrived;
  });
}

export default widget(render);
