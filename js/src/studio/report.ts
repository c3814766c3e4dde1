/** What clustering in the data space would have cost, and which rows it would misplace. */

import { checkbox } from "../core/controls";
import { html, svg, whenChanged } from "../core/dom";
import { legendItem } from "../core/legend";
import { ask, unanswered } from "../core/relay";
import type { Shell } from "../core/shell";
import { brief, counted, percent, whole } from "../core/text";
import type { Measures, Misplacements, ReportScene } from "../scenes";
import { crossScores } from "./cross-scores";
import { scrolling } from "./parts";

const SIDE = 250;
const MARGIN = 10;

/** How the usual practice's distortion differs from the design's, in that design's own measure. */
function excessOf({
  perceptual_distortion: ours,
  data_space_distortion: theirs,
}: Measures): number {
  return ours > 0 ? theirs / ours - 1 : theirs > 1e-9 ? Number.POSITIVE_INFINITY : 0;
}

function verdict({ measures: [current], n_shown }: ReportScene, isTree: boolean): string {
  const excess = excessOf(current);
  const { misplaced } = current;
  const cost = !Number.isFinite(excess)
    ? "leave an error where this design has none"
    : Math.abs(excess) < 0.001
      ? "look as close to the data"
      : `have ${percent(Math.abs(excess))} ${excess > 0 ? "more" : "less"} visual error`;
  if (isTree)
    return `The summary with the most even weights (greatest entropy), with as many nodes, would ${cost}.`;
  const rows = misplaced
    ? `${counted(misplaced, "row")} (${percent(misplaced / n_shown)}) with a centroid that looks farther away than another`
    : "every row with the centroid that looks nearest";
  return `k-means on the standardised columns would ${cost}, and put ${rows}.`;
}

type Row = [title: string, text: (measures: Measures) => string];

const TABLE_ROWS: Row[] = [
  ["Clusters drawn", (m) => whole(m.n_clusters)],
  [
    "Visual error of as many hard clusters, fitted on the screen",
    (m) => brief(m.perceptual_distortion),
  ],
  ["… and fitted by k-means on the columns", (m) => brief(m.data_space_distortion)],
  ["Rows that k-means misplaces", (m) => whole(m.misplaced)],
];

const TREE_ROWS: Row[] = [
  ["Nodes", (m) => whole(m.n_clusters)],
  ["Information kept (bits)", (m) => m.rate.toFixed(2)],
  ["Visual error of this summary", (m) => brief(m.distortion)],
  ["… and of the most even summary", (m) => brief(m.data_space_distortion)],
];

function table({ names, measures }: ReportScene, lines: Row[]): HTMLElement[] {
  const titles = ["Design", ...names];
  const head = html("tr", {}, ...titles.map((title) => html("th", { scope: "col" }, title)));
  const rows = lines.map(([title, text]) =>
    html(
      "tr",
      {},
      html("th", { scope: "row" }, title),
      ...measures.map((each) => html("td", {}, text(each))),
    ),
  );
  const numbers = html("table", {}, html("thead", {}, head), html("tbody", {}, ...rows));
  const warning =
    "Each design measures error in its own way, so compare down a column, not across.";
  return [
    scrolling("Each design beside the usual practice", numbers),
    ...(names.length > 1 ? [html("p", { class: "perclust-step-note" }, warning)] : []),
  ];
}

function figure(found: Misplacements): SVGElement {
  const scale = SIDE - 2 * MARGIN;
  const at = (places: Float32Array, i: number): string => {
    const [x, y] = [places[2 * i] * scale, (found.height - places[2 * i + 1]) * scale];
    return `${(MARGIN + x).toFixed(1)},${(MARGIN + y).toFixed(1)}`;
  };
  const each = (places: Float32Array, part: (i: number) => string): string =>
    Array.from({ length: places.length / 2 }, (_, i) => `M${at(places, i)}${part(i)}`).join("");
  const dots = (name: string, places: Float32Array): SVGElement =>
    svg("path", { class: `perclust-${name}`, d: each(places, () => "h0") });
  const spokes = (name: string, ends: Uint16Array): SVGElement =>
    svg("path", {
      class: `perclust-${name}`,
      d: each(found.rows, (i) => `L${at(found.centroids, ends[i])}`),
    });
  const [width, height] = [found.width, found.height].map((side) => side * scale + 2 * MARGIN);
  return svg(
    "svg",
    { width, height, role: "img", "aria-label": "Misplaced rows, joined to their centroids" },
    dots("context", found.context),
    spokes("nearest", found.nearest),
    spokes("given", found.given),
    dots("means", found.centroids),
    dots("misplaced", found.rows),
  );
}

function key(name: string, d: string, label: string): HTMLElement {
  const sample = svg("path", { class: `perclust-${name}`, d });
  return legendItem(svg("svg", { width: 18, height: 10, "aria-hidden": true }, sample), label);
}

export function drawReport(shell: Shell): () => boolean {
  const { store } = shell;
  const scene = (): ReportScene => store.record("_scene");
  const isTree = store.get("_kind") === "tree";
  const scores = html("div", { class: "perclust-step perclust-words perclust-scores" });
  const sentence = html("p", { role: "status" });
  const numbers = html("div");
  const picture = html("div", { class: "perclust-figure" });
  const title = html(
    "div",
    { class: "perclust-step-title" },
    isTree ? "The usual summary instead" : "Clustering in the data space instead",
  );
  const words = html("div", { class: "perclust-words" }, title, sentence, numbers);
  const lit = checkbox({
    label: "Light the misplaced rows in the view",
    hint: "Highlight the rows that k-means puts with a cluster that does not look nearest",
    value: () => (unanswered(store).lit as boolean | undefined) ?? scene().lit,
    change: (value) => ask(store, { lit: value }),
    visible: () => !isTree && store.stored == null,
  });
  shell.addControls([lit], words);
  shell.stage.append(
    scores,
    html("div", { class: "perclust-step perclust-report" }, words, picture),
  );

  const draw = whenChanged((report: ReportScene) => {
    scores.hidden = report.scores == null;
    scores.replaceChildren(...crossScores(report));
    sentence.textContent = verdict(report, isTree);
    numbers.replaceChildren(...table(report, isTree ? TREE_ROWS : TABLE_ROWS));
    if (report.figure == null) return;
    const drawn = report.figure.given.length;
    const some = drawn < report.measures[0].misplaced ? ` (${drawn} drawn)` : "";
    const keys = html(
      "div",
      { class: "perclust-legend" },
      key("means", "M9,5h0", "k-means centroid"),
      key("misplaced", "M9,5h0", `misplaced row${some}`),
      key("given", "M1,5h16", "to its centroid"),
      key("nearest", "M1,5h16", "to the one that looks nearest"),
    );
    picture.replaceChildren(figure(report.figure), keys);
  });
  return () => {
    draw(scene());
    return true;
  };
}
