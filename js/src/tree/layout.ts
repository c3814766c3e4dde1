/** A tidy tree from left to right, in which no labels overlap. */
import { hierarchy, tree } from "d3-hierarchy";
import { shortened } from "../core/text";
import type { Summary, SummaryNode } from "./summary";

export const PILL_HEIGHT = 18;
export const PADDING = 7;
const DOT = 10;
const MARGIN = 8;
const BETWEEN_TEXTS = 6;
const LONGEST_LABEL = 260;
const SHORTEST_LABEL = 60;
/** What the list of a selected node takes, beside a tree that leaves room for it. */
const PANEL = 250;

export type Measure = (text: string, bold: boolean) => number;

export interface Box {
  node: SummaryNode;
  /** The middle of the left side. */
  x: number;
  y: number;
  width: number;
  height: number;
  /** Where the column ends, and the links to the children begin to bend. */
  columnEnd: number;
  label: string;
  weight: string;
}

export interface Layout {
  boxes: Box[];
  width: number;
  height: number;
}

interface Across {
  lefts: number[];
  clearances: number[];
  width: number;
}

/** Rows in units of one node, and the width that each node's children must keep clear of. */
interface Arrangement {
  rows: number[];
  clearances(widths: number[]): number[];
}

/** Reingold and Tilford's: low, since levels share rows, but each level needs a column. */
function inColumns(summary: Summary): Arrangement {
  const placed = tree<SummaryNode>()
    .nodeSize([1, 1])
    .separation((a, b) => (a.parent === b.parent ? 1 : 1.3))(hierarchy(summary[0]))
    .descendants()
    .sort((a, b) => a.data.number - b.data.number);
  const top = Math.min(...placed.map(({ x }) => x));
  return {
    rows: placed.map(({ x }) => x - top),
    clearances(widths) {
      const columns: number[] = [];
      placed.forEach(({ depth }, i) => {
        columns[depth] = Math.max(columns[depth] ?? 0, widths[i]);
      });
      return placed.map(({ depth }) => columns[depth]);
    },
  };
}

/** A row for each leaf: narrow, since children can begin where their parent ends. */
function inRows(summary: Summary): Arrangement {
  const rows = summary.map(() => 0);
  for (const [row, leaf] of hierarchy(summary[0]).leaves().entries()) rows[leaf.data.number] = row;
  for (const { number, children } of summary.toReversed()) {
    const [first, last] = [children[0], children.at(-1)];
    if (last) rows[number] = (rows[first.number] + rows[last.number]) / 2;
  }
  return { rows, clearances: (widths) => widths };
}

/** The greatest value from `low` to `high` that `fits`, or `low`. */
function greatest(low: number, high: number, fits: (value: number) => boolean): number {
  let value = high;
  while (value > low && !fits(value)) value -= 4;
  return value;
}

export function layOut(summary: Summary, room: number, tallest: number, measure: Measure): Layout {
  const parts = summary.map((node) => {
    // The forks of a phylogeny or a dendrogram have neither a name nor a weight.
    const isDot = node.kind === "node" && !node.label && node.weight === 0;
    const weight = isDot ? "" : node.caption;
    const texts = measure(weight, false) + (node.label ? BETWEEN_TEXTS : 0);
    const label = measure(node.label, node.kind !== "node");
    return { isDot, weight, label, rest: isDot ? DOT : 2 * PADDING + texts };
  });
  const across = (arrangement: Arrangement, cap: number, gap: number): Across => {
    const widths = parts.map(({ rest, label }) => Math.ceil(rest + Math.min(label, cap)));
    const clearances = arrangement.clearances(widths);
    const lefts: number[] = [];
    for (const { parent } of summary) {
      lefts.push(parent ? lefts[parent.number] + clearances[parent.number] + gap : MARGIN);
    }
    const width = MARGIN + Math.max(...lefts.map((left, i) => left + widths[i]));
    return { lefts, clearances, width };
  };

  // The gaps give way first, then the columns, then the labels.
  const [columns, leafRows] = [inColumns(summary), inRows(summary)];
  // Under a tree that scrolls, the list of a selected node would be out of sight.
  const isTall = Math.max(...columns.rows) * (PILL_HEIGHT + 3) > tallest;
  const canSpare = isTall && across(leafRows, LONGEST_LABEL, 28).width <= room - PANEL;
  const hasColumns = canSpare
    ? across(columns, LONGEST_LABEL, 28).width <= room - PANEL
    : across(columns, 160, 24).width <= room;
  const arrangement = hasColumns ? columns : leafRows;
  const fits = (cap: number, gap: number, within = room): boolean =>
    across(arrangement, cap, gap).width <= within;
  const within = fits(LONGEST_LABEL, 28, room - PANEL) ? room - PANEL : room;
  const leastGap = arrangement === columns ? 24 : 12;
  const gap = greatest(leastGap, 56, (value) => fits(LONGEST_LABEL, value, within));
  const fitting = greatest(SHORTEST_LABEL, LONGEST_LABEL, (value) => fits(value, gap));
  // If it has to scroll anyway, the labels may as well be readable.
  const cap = fits(fitting, gap) ? fitting : 160;
  const { lefts, clearances, width } = across(arrangement, cap, gap);

  const rows = Math.max(...arrangement.rows);
  const edge = MARGIN + PILL_HEIGHT / 2;
  const pitch = Math.min(Math.max((tallest - 2 * edge - 1) / rows, PILL_HEIGHT + 3), 26);
  const boxes = summary.map((node, i): Box => {
    const widthOf = (text: string): number => measure(text, node.kind !== "node");
    const label = shortened(node.label, cap, widthOf);
    return {
      node,
      x: lefts[i],
      y: Math.round(edge + arrangement.rows[i] * pitch),
      width: Math.ceil(parts[i].rest + widthOf(label)),
      height: parts[i].isDot ? DOT : PILL_HEIGHT,
      columnEnd: lefts[i] + clearances[i],
      label,
      weight: parts[i].weight,
    };
  });
  return { boxes, width, height: Math.ceil(rows * pitch + 2 * edge) };
}

export function magnified({ boxes, width, height }: Layout, scale: number): Layout {
  const lengths = ["x", "y", "width", "height", "columnEnd"] as const;
  const scaled = (box: Box): Box => ({
    ...box,
    ...Object.fromEntries(lengths.map((key) => [key, box[key] * scale])),
  });
  return { boxes: boxes.map(scaled), width: width * scale, height: height * scale };
}
