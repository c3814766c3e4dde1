/** Each cluster's centre line inside its band: where they run, and what the pointer finds. */

import { counted, percent } from "../core/text";
import type { Fact } from "../core/tooltip";
import type { Bands } from "../scenes";
import { gapAt } from "./curves";
import { type Layout, yOf } from "./layout";

/** The width in pixels of a cluster's line: proportional to p(c), down to a hairline. */
export function lineWidth({ weight }: Bands, place: number): number {
  return Math.max((5 * weight[place]) / Math.max(...weight, 0.3), 1);
}

/** The pixel row at each axis, from left to right, of one of the bands' lines. */
export function rowsOf(layout: Layout, values: Float64Array, place: number): number[] {
  return layout.order.map((axis) => yOf(layout, axis, values[place * layout.order.length + axis]));
}

/** The upper and the lower edge. On a flipped axis, the upper is the low value. */
export function edgesOf(
  layout: Layout,
  bands: Pick<Bands, "low" | "high">,
  place: number,
): [number[], number[]] {
  const [low, high] = [rowsOf(layout, bands.low, place), rowsOf(layout, bands.high, place)];
  return [low.map((y, i) => Math.min(y, high[i])), low.map((y, i) => Math.max(y, high[i]))];
}

export function bandFacts(bands: Bands, place: number, order: number[]): Fact[] {
  const { titles, texts } = bands.details;
  return [
    ["share of rows", `${percent(bands.weight[place])} (${counted(bands.count[place], "row")})`],
    ...order.map((axis): Fact => [titles[axis], texts[axis][place]]),
  ];
}

/** The band at a point whose centre line is nearest, and how far that line is. */
export function bandAt(
  layout: Layout,
  bands: Bands,
  [x, y]: [number, number],
  reach: number,
): { place: number; distance: number } | null {
  const found = gapAt(layout, x);
  if (!found) return null;
  const { gap, at } = found;
  const across = (rows: number[]): number => rows[gap] + (rows[gap + 1] - rows[gap]) * at;
  const hits = Array.from(bands.number, (_, place) => {
    const center = rowsOf(layout, bands.center, place);
    const slope = (center[gap + 1] - center[gap]) / layout.geometry.gap;
    const distance = Math.abs(across(center) - y) / Math.hypot(1, slope);
    const [upper, lower] = edgesOf(layout, bands, place).map(across);
    return { place, distance, hit: distance <= reach || (y >= upper && y <= lower) };
  });
  return hits.filter(({ hit }) => hit).sort((a, b) => a.distance - b.distance)[0] ?? null;
}
