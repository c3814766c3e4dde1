import { html, prefersStill, whenChanged } from "../core/dom";
import { Selection } from "../core/selection";
import { Shell } from "../core/shell";
import type { Model } from "../core/store";
import { css, type Theme } from "../core/theme";
import { widget } from "../core/widget";
import type { AmountFormat, TreeMarks, TreeScene } from "../scenes";
import "./tree.css";
import "./tiles.css";
import { factsOf, legendOf } from "./captions";
import { Catalog } from "./catalog";
import { shownCount, treeControls } from "./controls";
import { breadcrumb, holdings, largest, matches } from "./panel";
import { type Found, Search } from "./search";
import { Stage, type Style } from "./stage";
import {
  firstEntry,
  holderOf,
  lineage,
  type Summary,
  type SummaryNode,
  summaryOf,
  titleOf,
} from "./summary";

const MAX_SECTIONS = 8;
/** In pixels: room for the whole list of the largest leaves. */
const LOWEST_PANEL = 272;

function render({ model, el }: { model: Model; el: HTMLElement }): () => void {
  const shell = new Shell(model, el, "tree");
  const { store } = shell;
  const stage = new Stage();
  const { scroller } = stage;
  const selection = new Selection(shell);
  const search = new Search(shell);
  const crumbs = html("nav", { class: "perclust-tree-crumbs", "aria-label": "Subtree shown" });
  const panel = html("div", {
    class: "perclust-tree-panel",
    tabindex: 0,
    role: "region",
    "aria-label": "Listed nodes",
    "data-export": "skip",
  });
  shell.stage.append(crumbs, html("div", { class: "perclust-tree-body" }, scroller, panel));
  // Below, so that the picture stays still when the slider brings a warning or takes it away.
  shell.stage.after(shell.warnings);
  shell.addControls([...treeControls(store), search.control()]);
  let summary: Summary = [];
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
  const select = (node: SummaryNode): void => {
    store.set({ selected: [node.number] });
    stage.reveal(node.number, prefersStill() ? "auto" : "smooth");
  };

  const nodeAt = (event: Event): SummaryNode | undefined =>
    summary[selection.markOf(event.target)?.cluster ?? -1];
  const describe = (node: SummaryNode, at: { clientX: number; clientY: number }): void => {
    selection.preview(node.number);
    shell.tooltip.show(at, titleOf(node), factsOf(node, store.record<TreeScene>("_scene")));
  };
  selection.onFocus = ({ cluster, element }) => {
    const { right, top } = element.getBoundingClientRect();
    describe(summary[cluster], { clientX: right, clientY: top });
  };
  scroller.addEventListener("pointermove", (event) => {
    const node = nodeAt(event);
    if (node) describe(node, event);
    else selection.leave();
  });
  scroller.addEventListener("pointerleave", () => selection.leave());
  scroller.addEventListener("click", (event) => {
    const node = nodeAt(event);
    if (node) selection.click(node.number, event);
    else if (event.target !== scroller) selection.clear(); // not on its scrollbar
  });
  scroller.addEventListener("dblclick", (event) => {
    const node = nodeAt(event);
    if (node) drillInto(node)?.();
  });

  const currentSummary = whenChanged(summaryOf);
  const catalogOf = whenChanged(
    (marks: TreeMarks, scene: TreeScene) => new Catalog(marks.index, scene.more),
  );
  const place = whenChanged(
    (
      nodes: Summary,
      style: Style,
      width: number,
      height: number,
      catalog: Catalog,
      textScale: number,
    ) => {
      selection.leave();
      const placed = stage.show(nodes, style, [width, height], catalog, amounts(), textScale);
      const beside = Math.min(Math.max(placed.height, LOWEST_PANEL), height);
      panel.style.maxHeight = `${style === "tree" ? beside : LOWEST_PANEL}px`;
      return placed;
    },
  );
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
    (found: Found | null, nodes: Summary, isPart: boolean) =>
      found && matches(found, nodes, amounts(), select, isPart),
  );
  const showPanel = whenChanged(
    (nodes: Summary, catalog: Catalog, selected: string, list: HTMLElement | null) => {
      const chosen = (JSON.parse(selected) as number[])
        .slice(-MAX_SECTIONS)
        .flatMap((n) => nodes[n] ?? []);
      // The list of matches stays in place, so that it keeps the focus.
      for (const child of [...panel.children]) if (child !== list) child.remove();
      if (list && !list.isConnected) panel.append(list);
      const { leaf_list } = store.record<TreeScene>("_scene");
      for (const node of chosen) {
        panel.append(holdings(node, catalog, amounts(), drillInto(node)));
        if (leaf_list) panel.append(...largest(node, catalog, amounts(), leaf_list));
      }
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
    const style = store.get<Style>("style");
    const catalog = catalogOf(marks, scene);
    const placed = place(
      summary,
      style,
      shell.width,
      store.get("height"),
      catalog,
      shell.textScale,
    );
    selection.decorate(placed.marks);

    const found = search.results(marks, catalog);
    const holders = holdersOf(found, summary);
    const colors = colorsOf(shell.theme, store.get("color_by") === "branch");
    const sent = store.record<Uint8Array | null>("_linked");
    const linked = !selection.selected.length && sent?.length === scene.item.length ? sent : null;
    const onPath = new Set(
      summary.filter((n) => selection.active.includes(n.number)).flatMap(lineage),
    );
    // A level stands for all its rows, so selecting it selects what is below.
    const included = new Set<SummaryNode>();
    for (const node of scene.levels.length ? summary : []) {
      const { parent } = node;
      if (parent && (included.has(parent) || selection.selected.includes(parent.number)))
        included.add(node);
    }
    stage.drawing.decorate((node) => ({
      color: colors?.[node.branch] ?? null,
      linked: linked && linked[firstEntry(count) + node.number] / 255,
      found: holders.has(node),
      onPath: onPath.has(node),
      included: included.has(node),
    }));
    shell.root.classList.toggle("perclust-tree-tiled", style !== "tree");
    shell.root.classList.toggle("perclust-tree-by-branch", colors != null);
    shell.root.classList.toggle("perclust-tree-linked", linked != null);
    shell.root.classList.toggle("perclust-tree-searching", holders.size > 0);

    showCrumbs(marks, scene);
    const list = foundList(found, summary, scene.crumbs.length > 1 || marks.n_excluded > 0);
    showPanel(summary, catalog, JSON.stringify(selection.selected), list);
    showLegend(scene, summary, colors, linked != null, style, placed.hasEnlarged);
    shell.setStatus(scene.statuses[count - 1]);
    const hasArrived = stage.drawing.advance();
    if (!hasArrived) shell.redraw();
    return hasArrived;
  });
}

export default widget(render);
