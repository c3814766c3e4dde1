import { type Control, checkbox, linearStops, logStops, segmented, slider } from "../core/controls";
import { attributes, html, svg, whenChanged } from "../core/dom";
import { HINTS, TREE_DETAIL } from "../core/help";
import type { Store } from "../core/store";
import { brief } from "../core/text";
import type { TreeScene } from "../scenes";
import { followed, summaryOf } from "./summary";

const CURVE = { width: 104, height: 26, inset: 4 };

export function shownCount(store: Store, scene: TreeScene): number {
  const wanted = store.get<number | null>("n_nodes") ?? scene.default_n_nodes;
  return Math.min(wanted, scene.statuses.length);
}

/** Every summary is already here, so this asks Python for nothing. */
function showCount(store: Store, n_nodes: number): void {
  const scene = store.record<TreeScene>("_scene");
  const before = summaryOf(scene, shownCount(store, scene));
  const selected = followed(store.get("selected"), before, summaryOf(scene, n_nodes));
  store.set({ n_nodes, selected });
}

/** The objective against the number of nodes. Dragging along it is another way to choose one. */
function curve(store: Store): Control {
  const { width, height, inset } = CURVE;
  const line = svg("path", { class: "perclust-tree-curve" });
  const dot = svg("circle", { class: "perclust-tree-curve-dot", r: 3 });
  const chart = svg("svg", { width, height, role: "img" }, line, dot);
  const name = html("span");
  const element = html("div", { class: "perclust-control" }, name, chart);
  const trace = whenChanged(({ objective, criterion }: TreeScene) => {
    const [low, high] = [Math.min(...objective), Math.max(...objective)];
    const points = Array.from(objective, (value, i) => [
      inset + ((width - 2 * inset) * i) / Math.max(objective.length - 1, 1),
      inset + (height - 2 * inset) * (high > low ? (high - value) / (high - low) : 0.5),
    ]);
    const aim =
      criterion === "entropy"
        ? "Information kept, higher is better"
        : "Information kept + β × visual error, lower is better";
    const ends = `${brief(objective[0])} at 1 node, ${brief(objective[objective.length - 1])} at ${objective.length}`;
    name.textContent = criterion === "entropy" ? "Information" : "Total cost";
    element.title = `${aim}: ${ends}`;
    attributes(chart, { "aria-label": element.title });
    attributes(line, { d: `M${points.join("L")}` });
    return points;
  });
  const choose = (event: PointerEvent): void => {
    if (!event.buttons) return;
    const share =
      (event.clientX - chart.getBoundingClientRect().left - inset) / (width - 2 * inset);
    const most = store.record<TreeScene>("_scene").statuses.length;
    showCount(store, 1 + Math.round(Math.min(Math.max(share, 0), 1) * (most - 1)));
  };
  chart.addEventListener("pointerdown", choose);
  chart.addEventListener("pointermove", choose);
  const refresh = (): void => {
    const scene = store.record<TreeScene>("_scene");
    const [cx, cy] = trace(scene)[shownCount(store, scene) - 1];
    attributes(dot, { cx, cy });
  };
  return { element, refresh };
}

export function treeControls(store: Store): Control[] {
  const scene = (): TreeScene => store.record("_scene");
  let lastBeta = 10;
  const beta = (): number => {
    lastBeta = scene().beta ?? store.get<number | null>("beta") ?? lastBeta;
    return lastBeta;
  };
  // Python makes the selection follow a refit. A saved page would only keep its numbers.
  const refit = (changes: Record<string, unknown>): void => {
    if (store.stored) store.set({ selected: [] });
    store.request(changes);
  };
  return [
    segmented({
      label: "Style",
      hint: HINTS.treeStyle,
      choices: [
        ["tree", "Tree"],
        ["icicle", "Icicle"],
        ["treemap", "Treemap"],
      ],
      value: () => store.get<string>("style"),
      change: (style) => store.set({ style }),
    }),
    slider({
      label: "Nodes",
      hint: HINTS.nodes,
      value: () => shownCount(store, scene()),
      stops: () => linearStops(1, scene().statuses.length),
      change: (count) => showCount(store, count),
    }),
    curve(store),
    segmented({
      label: "Criterion",
      hint: "Entropy: nodes of even weight. Hamming: as much weight as possible in nodes shown alone. Depth: also keep the tree's shape",
      choices: [
        ["entropy", "Entropy"],
        ["hamming", "Hamming"],
        ["depth", "Depth"],
      ],
      value: () => store.get<string>("criterion"),
      change: (criterion) => refit({ criterion }),
      // A click would lose the user's own function, which only Python can set again.
      visible: () => store.canRequest("criterion") && store.get("criterion") !== "own",
    }),
    slider({
      ...TREE_DETAIL,
      value: beta,
      stops: () =>
        (store.stored?.beta as number[] | undefined) ??
        logStops(Math.min(1, beta() || 1), Math.max(1000, beta())),
      change: (value) => refit({ beta: value }),
      visible: () => store.canRequest("beta"),
      enabled: () => store.get("criterion") !== "entropy",
      pending: () => store.busy,
    }),
    checkbox({
      label: "Colour by branch",
      hint: "Give each top-level branch its own colour",
      value: () => store.get("color_by") === "branch",
      change: (on) => store.set({ color_by: on ? "branch" : "kind" }),
    }),
  ];
}
