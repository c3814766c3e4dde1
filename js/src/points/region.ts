/** A region: polygons in the data's units. views/base/region.py has the same test of a point. */
import { axisScale } from "../core/ticks";
import type { AxisScene } from "../scenes";

export type Point = [x: number, y: number];
type Value = number | string;
type Corner = [x: Value, y: Value];
export type Region = Corner[] | Corner[][];
export type RegionAxis = Pick<
  AxisScene,
  "kind" | "scale" | "low" | "high" | "categories" | "constant"
>;
export type RegionAxes = readonly [x: RegionAxis, y: RegionAxis];

/** Marks run from 0 to this along each axis, and are rounded to whole numbers. */
const TOP = 65535;
const ROUNDING = 0.51;
const N_BANDS = 256;
/** An edge that a scale bends is halved until it strays no further than this share of the plot. */
const STRAY = 2e-4;
const MAX_HALVINGS = 24;
/** Where a log axis puts what is not positive. */
const FAR = -10;

export function polygonsOf(region: Region | null): Corner[][] {
  if (region == null) return [];
  return Array.isArray(region[0][0]) ? (region as Corner[][]) : [region as Corner[]];
}

function numberOf(axis: RegionAxis, value: Value): number {
  if (typeof value === "number") return value;
  return axis.kind === "date" ? Date.parse(value) : axis.categories.indexOf(value);
}

/** The value at a place from 0 to 1, with no more digits than `step` of the axis can tell. */
export function valueAt(axis: RegionAxis, at: number, step: number): Value {
  const { invert } = axisScale(axis);
  const value = invert(at);
  if (axis.kind === "date") return new Date(value).toISOString();
  const digits = Math.ceil(Math.log10(Math.abs(value / (invert(at + step) - value)))) + 1;
  return digits >= 1 && digits <= 17 ? Number(value.toPrecision(digits)) : value;
}

/** The polygons from 0 to 1 along the axes. Edges are straight in the data, so scales bend them. */
export function outlinesOf(region: Region | null, axes: RegionAxes): Point[][] {
  const scales = axes.map(axisScale);
  const placed = (point: Point): Point =>
    point.map((value, i) => {
      const at = scales[i](value);
      return Number.isFinite(at) ? at : FAR;
    }) as Point;
  const bent = (from: Point, to: Point, depth: number): Point[] => {
    const middle: Point = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
    const [a, b, m] = [from, to, middle].map(placed);
    const area = (b[0] - a[0]) * (m[1] - a[1]) - (b[1] - a[1]) * (m[0] - a[0]);
    const strays = Math.abs(area) > STRAY * Math.hypot(b[0] - a[0], b[1] - a[1]);
    if (!strays || depth === MAX_HALVINGS) return [a];
    return [...bent(from, middle, depth + 1), ...bent(middle, to, depth + 1)];
  };
  return polygonsOf(region).map((polygon) => {
    const corners = polygon.map(([x, y]): Point => [numberOf(axes[0], x), numberOf(axes[1], y)]);
    return corners.flatMap((corner, i) => bent(corner, corners[(i + 1) % corners.length], 0));
  });
}

interface Edge {
  x0: number;
  y0: number;
  x1: number;
  y1: number;
}

/** For each level band of the plot, the edges that pass through it, from their lower ends. */
function edgesByBand(outline: Point[]): Edge[][] {
  const bands = Array.from({ length: N_BANDS }, (): Edge[] => []);
  outline.forEach((corner, i) => {
    const ends = [corner, outline[(i + 1) % outline.length]].sort((a, b) => a[1] - b[1]);
    const [x0, y0, x1, y1] = ends.flat().map((at) => at * TOP);
    const edge = { x0, y0, x1, y1 };
    for (let band = bandOf(y0 - 1); band <= bandOf(y1 + 1); band++) bands[band].push(edge);
  });
  return bands;
}

function bandOf(y: number): number {
  return Math.min(Math.max(Math.floor((y / TOP) * N_BANDS), 0), N_BANDS - 1);
}

function isBetween(value: number, a: number, b: number): boolean {
  return value >= Math.min(a, b) - ROUNDING && value <= Math.max(a, b) + ROUNDING;
}

function contains(edges: Edge[], x: number, y: number): boolean {
  let isOdd = false;
  for (const { x0, y0, x1, y1 } of edges) {
    const isStraight = x0 === x1 || y0 === y1;
    if (isStraight && isBetween(x, x0, x1) && isBetween(y, y0, y1)) return true;
    if (y >= y0 && y < y1 && x < ((y - y0) * (x1 - x0)) / (y1 - y0) + x0) isOdd = !isOdd;
  }
  return isOdd;
}

/** 255 for each mark inside any outline, and 0 for the others; null if there is no outline. */
export function marksInside(
  outlines: Point[][],
  { x, y }: { x: ArrayLike<number>; y: ArrayLike<number> },
): Uint8Array | null {
  if (outlines.length === 0) return null;
  const inside = new Uint8Array(x.length);
  for (const bands of outlines.map(edgesByBand)) {
    for (let mark = 0; mark < inside.length; mark++) {
      if (contains(bands[bandOf(y[mark])], x[mark], y[mark])) inside[mark] = 255;
    }
  }
  return inside;
}
