/** A mark's outline as polygons, the same for the canvas and for SVG. Needs no DOM. */

/** Corners in pixels from the mark's middle, with y down. */
import { THEME } from "../core/theme";
import type { ChannelValues } from "../scenes";
export type Polygon = (readonly [number, number])[];

export interface Glyph {
  /** The radius of the disc of equal area; of an ellipse, the longest radius that there is. */
  radius: number;
  shape: number;
  tilt: number | null;
  ellipse: readonly [xx: number, xy: number, yy: number] | null;
  /** A designer's polygon, as x and y in turn, with y up. */
  outline?: Int8Array;
}

/** The unit disc's radius in an `outline`. */
const OUTLINE_RADIUS = 127;

export function areaOf(polygon: Polygon): number {
  const twice = polygon.reduce((sum, [x, y], i) => {
    const [nextX, nextY] = polygon[(i + 1) % polygon.length];
    return sum + x * nextY - nextX * y;
  }, 0);
  return Math.abs(twice) / 2;
}

function turned(polygon: Polygon, turns: number): Polygon {
  const [sin, cos] = [Math.sin(2 * Math.PI * turns), Math.cos(2 * Math.PI * turns)];
  return polygon.map(([x, y]) => [x * cos - y * sin, x * sin + y * cos]);
}

/** A polygon with so many corners passes for a circle. */
const CORNERS = 48;

export function circle(): Polygon {
  const angle = (2 * Math.PI) / CORNERS;
  const radius = Math.sqrt(angle / Math.sin(angle)); // for the area of the unit disc
  return Array.from({ length: CORNERS }, (_, i) => turned([[0, -radius]], i / CORNERS)).flat();
}

/** In the order of Python's `SHAPES`. */
const SHAPES: Polygon[] = [
  circle(),
  ...Object.values(THEME.outlines).map((corners): Polygon => corners.map(([x, y]) => [x, y])),
];

export function glyphOf(
  channelValues: ChannelValues,
  mark: number,
  largest: number,
  least: number,
): Glyph {
  const { ellipse: e, size, outline } = channelValues;
  const length = 2 * (channelValues.n_vertices ?? 0);
  return {
    radius: size ? Math.max(largest * Math.sqrt(size[mark]), least) : largest,
    shape: channelValues.shape?.[mark] ?? 0,
    tilt: channelValues.tilt?.[mark] ?? null,
    ellipse: e && [e[3 * mark], e[3 * mark + 1], e[3 * mark + 2]],
    outline: outline?.subarray(mark * length, (mark + 1) * length),
  };
}

/** The body, then the needle if there is one. `unit` is the width of a CSS pixel. */
export function polygonsOf({ radius, shape, tilt, ellipse, outline }: Glyph, unit = 1): Polygon[] {
  if (outline) {
    const scale = radius / OUTLINE_RADIUS;
    const length = outline.length / 2;
    return [
      Array.from({ length }, (_, i) => [outline[2 * i] * scale, -outline[2 * i + 1] * scale]),
    ];
  }
  if (ellipse) {
    // A little more all round keeps a flat tensor visible.
    const [xx, xy, yy] = ellipse.map((value, i) => value * radius + (i === 1 ? 0 : 0.4 * unit));
    return [SHAPES[0].map(([u, v]) => [xx * u + xy * v, -(xy * u + yy * v)])];
  }
  const body: Polygon = SHAPES[shape].map(([x, y]) => [x * radius, y * radius]);
  if (tilt == null) return [body];
  const [half, length] = [0.55 * unit + 0.2 * radius, 3 * unit + 1.8 * radius];
  const needle: Polygon = [
    [-half, 0],
    [-0.35 * unit, -length],
    [0.35 * unit, -length],
    [half, 0],
  ];
  return [body, turned(needle, tilt)];
}

/** The part of an outline between two turns, clockwise from the top. */
export function wedgeOf(outline: Polygon, start: number, end: number): Polygon {
  const turnOf = ([x, y]: Polygon[0]): number => (Math.atan2(x, -y) / (2 * Math.PI) + 1) % 1;
  const corners = outline.toSorted((a, b) => turnOf(a) - turnOf(b));
  const edgeAt = (turn: number): Polygon[0] => {
    const after = Math.max(
      corners.findIndex((corner) => turnOf(corner) >= turn % 1),
      0,
    );
    // Turned back, the ray points straight up, and the side crosses it where x is 0.
    const [a, b] = turned([corners.at(after - 1) ?? corners[0], corners[after]], -turn);
    return turned([[0, (a[1] * b[0] - a[0] * b[1]) / (b[0] - a[0])]], turn)[0];
  };
  const between = corners.filter((corner) => turnOf(corner) > start && turnOf(corner) < end);
  return [[0, 0], edgeAt(start), ...between, edgeAt(end)];
}

export function reachOf(polygons: Polygon[]): number {
  return Math.max(...polygons.flat().map(([x, y]) => Math.hypot(x, y)));
}

export function pathOf(polygons: Polygon[]): string {
  const corner = ([x, y]: readonly number[]): string => `${x.toFixed(2)},${y.toFixed(2)}`;
  return polygons.map((polygon) => `M${polygon.map(corner).join("L")}Z`).join("");
}
