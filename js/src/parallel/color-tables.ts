/** The colours of lines: one for all, or by cluster, density or a column. Needs no DOM. */

import { categoryColor, mix, onRamp, type Rgb, rgb, type Theme } from "../core/theme";
import type { AxisMarks } from "../scenes";
import type { ColorTable } from "./raster";
import { GAP, TOP, type TransferPoint } from "./scene";

const MISSING = 255;

/** A point's own colour, or else the theme's for its rank among the points. */
export function pointColor(theme: Theme, points: TransferPoint[], rank: number): Rgb {
  const own = points[rank][2];
  return own ? rgb(own) : onRamp(theme.densityRamp, rank / (points.length - 1));
}

export function transferAt(theme: Theme, points: TransferPoint[], density: number): [Rgb, number] {
  const found = points.findIndex(([at]) => at >= density);
  const next = found < 0 ? points.length - 1 : found;
  const last = found < 0 ? next : Math.max(next - 1, 0);
  const width = points[next][0] - points[last][0];
  const share = width > 0 ? (density - points[last][0]) / width : 0;
  const color = mix(pointColor(theme, points, last), pointColor(theme, points, next), share);
  return [color, points[last][1] + (points[next][1] - points[last][1]) * share];
}

function colorTableOf(index: Uint8Array, entry: (code: number) => [Rgb, number]): ColorTable {
  const table = new Float32Array(4 * 256);
  for (let code = 0; code < 256; code++) table.set(entry(code).flat(), 4 * code);
  return { table, index };
}

export function lineColor({ table, index }: ColorTable, row: number): Rgb {
  const entry = 4 * (index?.[row] ?? 0);
  return [table[entry], table[entry + 1], table[entry + 2]];
}

export function plainColors(color: Rgb, opacity = 1): ColorTable {
  return { table: Float32Array.of(...color, opacity), index: null };
}

export function clusterColors(theme: Theme, labels: Uint8Array): ColorTable {
  return colorTableOf(labels, (cluster) => [categoryColor(theme, cluster), 1]);
}

export function densityColors(
  theme: Theme,
  density: Uint8Array,
  points: TransferPoint[],
): ColorTable {
  return colorTableOf(density, (code) => transferAt(theme, points, code / 255));
}

/** No ramp holds this colour. Among categories, which take every hue, it is grey. */
export function missingColor(theme: Theme, named: boolean): Rgb {
  return named ? theme.data : rgb(theme.colors.missing);
}

export function columnColors(theme: Theme, { axis, heights }: AxisMarks): ColorTable {
  const named = axis.kind === "category";
  const codeOf = (share: number): number =>
    named ? Math.round(axis.low + share * (axis.high - axis.low)) % 240 : Math.round(share * 254);
  const index = Uint8Array.from(heights, (height) =>
    height === GAP ? MISSING : codeOf(height / TOP),
  );
  return colorTableOf(index, (code) => {
    if (code === MISSING) return [missingColor(theme, named), 0.6];
    return [named ? categoryColor(theme, code) : onRamp(theme.valueRamp, code / 254), 1];
  });
}
