/** A column for each level, and heights by weight. views/tree/icicle.py has the same rules. */
import type { Summary } from "./summary";
import { fillOf, isFork, LINE, labelRoom, sum, type Tiling } from "./tiles";

/** The whole weight takes this share of the view's height; the rest is for enlarged tiles. */
const WHOLE = 0.75;
/** The column of forks that have no names. */
const FORK = 14;
/** A column of names is no narrower than this, and the last one asks for more, to hold amounts. */
const NARROWEST = 62;
const LAST = 90;
const LAST_WISH = 220;

/** Leaves reach to the right edge, and a parent spans its children. */
export function icicle(summary: Summary, room: number, tallest: number): Tiling {
  const dues = summary.map(({ weight }) => WHOLE * tallest * (weight / summary[0].total));
  const heights = summary.map(() => 0);
  for (const { number, children } of summary.toReversed()) {
    const below = sum(children.map((child) => heights[child.number]));
    heights[number] = Math.max(dues[number] + below, LINE);
  }
  const tops = summary.map(() => 0);
  for (const { number, children } of summary) {
    let top = tops[number];
    for (const child of children) {
      tops[child.number] = top;
      top += heights[child.number];
    }
  }
  const lefts = columnEdges(summary, room);
  const width = lefts[lefts.length - 1];
  const tiles = summary.map(({ number, depth, children }) => ({
    x: lefts[depth],
    y: tops[number],
    width: (children.length ? lefts[depth + 1] : width) - lefts[depth],
    height: heights[number],
    fill: children.length ? 1 : fillOf(dues[number] / heights[number]),
  }));
  return { tiles, own: new Map(), isNested: false, width, height: heights[0] };
}

function columnEdges(summary: Summary, room: number): number[] {
  const needs = new Array<number>(Math.max(...summary.map(({ depth }) => depth))).fill(0);
  for (const node of summary) {
    if (node.children.length && !isFork(node)) {
      needs[node.depth] = Math.max(needs[node.depth], labelRoom(node.label), NARROWEST);
    }
  }
  const least = [...needs.map((need) => (need ? NARROWEST : FORK)), LAST];
  needs.push(LAST_WISH);
  const share = Math.max(room - sum(least), 0) / sum(needs);
  const edges = [0];
  for (const [depth, need] of needs.entries()) {
    edges.push(edges[depth] + least[depth] + share * need);
  }
  return edges;
}
