/** The lines whose colour a crowd would drown. views/parallel/extremes.py has the same rule. */

import type { AxisMarks } from "../scenes";
import { GAP } from "./scene";

/** Each end of a ramp has at most this share of the lines, and at most so many. */
const END_SHARE = 0.05;
const MAX_END = 25;
/** Missing values, or a category, are rare within these two limits. */
const RARE_SHARE = 0.1;
const MAX_RARE = 100;

export interface Extremes {
  kind: "lowest" | "highest" | "rare" | "missing";
  rows: number[];
}

/** In the order of drawing. Lines of equal value are all taken or all left. */
export function extremesOf({ axis, heights }: AxisMarks): Extremes[] {
  const counts = new Uint32Array(GAP + 1);
  for (const height of heights) counts[height]++;
  const where = (test: (height: number) => boolean): number[] => {
    const rows: number[] = [];
    for (let row = 0; row < heights.length; row++) if (test(heights[row])) rows.push(row);
    return rows;
  };
  const isRare = (height: number): boolean =>
    counts[height] <= Math.min(RARE_SHARE * heights.length, MAX_RARE);
  const groups: Extremes[] = [];
  if (axis.kind === "category") {
    const rows = where((height) => height !== GAP && isRare(height));
    groups.push({ kind: "rare", rows: rows.length <= 3 * MAX_RARE ? rows : [] });
  } else {
    const sorted = heights.filter((height) => height !== GAP).sort();
    const most = Math.min(Math.floor(END_SHARE * sorted.length), MAX_END);
    const low = sorted[most];
    const high = sorted[sorted.length - 1 - most];
    groups.push({ kind: "lowest", rows: where((height) => height < low) });
    groups.push({ kind: "highest", rows: where((height) => height > high && height !== GAP) });
  }
  if (isRare(GAP)) groups.push({ kind: "missing", rows: where((height) => height === GAP) });
  return groups.filter(({ rows }) => rows.length > 0);
}
