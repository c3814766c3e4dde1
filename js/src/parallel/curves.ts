/** The curve of each line between two axes: a uniform cubic B-spline that meets both. */
import type { AxisMarks } from "../scenes";
import { type Layout, yOf } from "./layout";
import { GAP, TOP } from "./scene";

/**
 * Pixel rows of the splines' points: the ends, the control points, and one mirrored beyond each
 * end. Entry `i` of each array belongs to line `rows[i]`.
 */
export function splinePoints(
  layout: Layout,
  axes: readonly AxisMarks[],
  gap: number,
  rows: Uint32Array,
): Float32Array[] {
  const [left, right] = [layout.order[gap], layout.order[gap + 1]];
  const [starts, ends] = [axes[left].heights, axes[right].heights];
  const bend = layout.bends[gap];
  const count = bend?.count ?? 0;
  const points = Array.from({ length: count + 4 }, () => new Float32Array(rows.length));
  const [startBase, endBase] = [yOf(layout, left, 0), yOf(layout, right, 0)];
  const startStep = (yOf(layout, left, 1) - startBase) / TOP;
  const endStep = (yOf(layout, right, 1) - endBase) / TOP;
  const { slot, top, bottom } = layout.geometry;
  for (let i = 0; i < rows.length; i++) {
    const a = starts[rows[i]];
    const b = ends[rows[i]];
    const y0 = a === GAP ? slot : startBase + a * startStep;
    const y1 = b === GAP ? slot : endBase + b * endStep;
    for (let c = 0; c < count + 2; c++) points[c + 1][i] = y0 + ((y1 - y0) * c) / (count + 1);
    if (bend && a !== GAP && b !== GAP && !layout.unbent?.[rows[i]]) {
      const { size, moves } = bend;
      const u = (a / TOP) * (size - 1);
      const v = (b / TOP) * (size - 1);
      const row = Math.min(u | 0, size - 2);
      const column = Math.min(v | 0, size - 2);
      for (let c = 0; c < count; c++) {
        const near = (row * size + column) * count + c;
        const far = near + size * count;
        const lower = moves[near] + (moves[near + count] - moves[near]) * (v - column);
        const upper = moves[far] + (moves[far + count] - moves[far]) * (v - column);
        points[c + 2][i] -= (lower + (upper - lower) * (u - row)) * (bottom - top);
      }
    }
    points[0][i] = 2 * y0 - points[2][i];
    points[count + 3][i] = 2 * y1 - points[count + 1][i];
  }
  return points;
}

/** Each line's pixel row at a share of the way across the gap. */
export function splineAt(points: Float32Array[], at: number, into: Float32Array): Float32Array {
  const pieces = points.length - 3;
  const place = Math.min(Math.max(at, 0), 1) * pieces;
  const piece = Math.min(Math.floor(place), pieces - 1);
  const t = place - piece;
  const w0 = (1 - t) ** 3 / 6;
  const w1 = (3 * t ** 3 - 6 * t * t + 4) / 6;
  const w3 = t ** 3 / 6;
  const w2 = 1 - w0 - w1 - w3;
  const [p0, p1, p2, p3] = points.slice(piece, piece + 4);
  for (let i = 0; i < into.length; i++) into[i] = w0 * p0[i] + w1 * p1[i] + w2 * p2[i] + w3 * p3[i];
  return into;
}

/** The gap at a pixel column and the share of the way across it; null beyond the outer axes. */
export function gapAt({ order, x }: Layout, column: number): { gap: number; at: number } | null {
  const gap = order.findIndex((axis, i) => column >= x[axis] && column <= x[order[i + 1]]);
  if (gap < 0) return null;
  return { gap, at: (column - x[order[gap]]) / (x[order[gap + 1]] - x[order[gap]] || 1) };
}

/** The one of `rows` that passes nearest to a point, if within `reach` pixels of it; or -1. */
export function lineNear(
  layout: Layout,
  axes: readonly AxisMarks[],
  rows: Uint32Array,
  [x, y]: [number, number],
  reach: number,
): number {
  const place = gapAt(layout, x);
  if (!place) return -1;
  const points = splinePoints(layout, axes, place.gap, rows);
  const nudge = (place.at < 0.5 ? 1 : -1) / layout.geometry.gap;
  const here = splineAt(points, place.at, new Float32Array(rows.length));
  const beside = splineAt(points, place.at + nudge, new Float32Array(rows.length));
  let [best, least] = [-1, reach * reach];
  for (let i = 0; i < rows.length; i++) {
    const squared = (here[i] - y) ** 2 / (1 + (beside[i] - here[i]) ** 2);
    if (squared < least) [best, least] = [rows[i], squared];
  }
  return best;
}

/** One line as an SVG path. */
export function linePath(layout: Layout, axes: readonly AxisMarks[], row: number): string {
  const steps: string[] = [];
  layout.bends.forEach((bend, gap) => {
    const points = splinePoints(layout, axes, gap, Uint32Array.of(row));
    const [x0, x1] = [layout.x[layout.order[gap]], layout.x[layout.order[gap + 1]]];
    const count = bend ? 32 : 1;
    for (let step = 0; step <= count; step++) {
      const [y] = splineAt(points, step / count, new Float32Array(1));
      steps.push(`${(x0 + ((x1 - x0) * step) / count).toFixed(2)},${y.toFixed(2)}`);
    }
  });
  return `M${steps.join("L")}`;
}
