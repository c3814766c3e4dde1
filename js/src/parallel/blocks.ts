/** A discrete axis: each value is a block as high as its count. */

import { svg } from "../core/dom";
import { shortened, textWidth, whole } from "../core/text";
import type { Levels } from "../scenes";
import { type Layout, yOf } from "./layout";

export const BLOCK_WIDTH = 10;
const LABEL_X = -BLOCK_WIDTH / 2 - 4;
const LINE = 12;

export function countLabel(count: number): string {
  return `n=${whole(count)}`;
}

/** A rectangle between two heights of an axis; never too thin to see. */
export function blockBox(
  layout: Layout,
  axis: number,
  low: number,
  high: number,
  least = 0,
): { x: number; y: number; width: number; height: number } {
  const ends = [yOf(layout, axis, low), yOf(layout, axis, high)];
  const height = Math.max(Math.abs(ends[1] - ends[0]), least);
  return { x: -BLOCK_WIDTH / 2, y: (ends[0] + ends[1] - height) / 2, width: BLOCK_WIDTH, height };
}

/** The blocks with their names and counts. Where labels would meet, the larger block keeps its. */
export function drawBlocks(
  layout: Layout,
  axis: number,
  levels: Levels,
  room: { left: number; right: number },
  named: boolean,
): SVGElement[] {
  const { textScale } = layout.geometry;
  const width = textWidth(11 * textScale);
  const countWidth = textWidth(10 * textScale);
  const line = LINE * textScale;
  const boxes = levels.labels.map((_, i) =>
    blockBox(layout, axis, levels.low[i], levels.high[i], 1),
  );
  const shapes = boxes.map((box) => svg("rect", { class: "perclust-block", ...box }));
  const middles = boxes.map(({ y, height }) => y + height / 2);
  const taken: number[] = [];
  const labels: SVGElement[] = [];
  for (const i of [...boxes.keys()].sort((a, b) => levels.counts[b] - levels.counts[a])) {
    const middle = middles[i];
    if (taken.some((y) => Math.abs(y - middle) < line - 1)) continue;
    taken.push(middle);
    const count = countLabel(levels.counts[i]);
    // A number with its last digits cut would read as another number.
    const name = named ? shortened(levels.labels[i], room.left, width) : levels.labels[i];
    const stacked = middles.every((y, other) => other === i || Math.abs(y - middle) >= 2 * line);
    const y = middle + 4 * textScale - (stacked ? line / 2 : 0);
    labels.push(svg("text", { class: "perclust-tick", x: LABEL_X, y }, name));
    const under = { x: LABEL_X, y: y + line, "text-anchor": "end" };
    const beside = { x: -LABEL_X, y, "text-anchor": "start" };
    if (countWidth(count) > (stacked ? room.left : room.right)) continue;
    // First, so that its halo cuts no name.
    labels.unshift(svg("text", { class: "perclust-count", ...(stacked ? under : beside) }, count));
  }
  return [...shapes, ...labels];
}
