/** The colours of lines: one for all, or by cluster, density or a column. Needs no DOM. */
import { type Rgb, rgb, type Theme } from "../core/theme";
import type { ColorTable } from "./raster";
import { type AxisMarks, GAP, TOP, type TransferPoint } from "./scene";

/** Each grows steadily farther from its paper, so that more always looks like more. */
const DENSITY_RAMPS = {
  light: ["#6fb3d2", "#2f74c0", "#5b2f9c", "#7d0a3c"].map(rgb),
  dark: ["#4668b8", "#2fa7c9", "#7fdc9a", "#fff08a"].map(rgb),
};
const VALUE_RAMPS = {
  light: ["#e8a517", "#4fae6b", "#1f83a8", "#3b2a86"].map(rgb),
  dark: ["#7a6be0", "#2fa7c9", "#6fd48a", "#ffd84d"].map(rgb),
};
const MISSING = 255;

function between(from: Rgb, to: Rgb, share: number): Rgb {
  const mix = (i: number): number => Math.round(from[i] + (to[i] - from[i]) * share);
  return [mix(0), mix(1), mix(2)];
}

function onRamp(ramp: Rgb[], at: number): Rgb {
  const place = Math.min(Math.floor(at * (ramp.length - 1)), ramp.length - 2);
  return between(ramp[place], ramp[place + 1], at * (ramp.length - 1) - place);
}

export function valueRamp(theme: Theme): Rgb[] {
  return VALUE_RAMPS[theme.name];
}

/** Beyond the palette its colours return, paler and then deeper. */
export function categoryColor(theme: Theme, code: number): Rgb {
  const { palette } = theme;
  const round = Math.floor(code / palette.length) % 3;
  const shade = round === 1 ? 255 : 0;
  return between(palette[code % palette.length], [shade, shade, shade], round ? 0.38 : 0);
}

/** A point's own colour, or else the theme's for its rank among the points. */
export function pointColor(theme: Theme, points: TransferPoint[], rank: number): Rgb {
  const own = points[rank][2];
  return own ? rgb(own) : onRamp(DENSITY_RAMPS[theme.name], rank / (points.length - 1));
}

export function transferAt(theme: Theme, points: TransferPoint[], density: number): [Rgb, number] {
  const found = points.findIndex(([at]) => at >= density);
  const next = found < 0 ? points.length - 1 : found;
  const last = found < 0 ? next : Math.max(next - 1, 0);
  const width = points[next][0] - points[last][0];
  const share = width > 0 ? (density - points[last][0]) / width : 0;
  const color = between(pointColor(theme, points, last), pointColor(theme, points, next), share);
  return [color, points[last][1] + (points[next][1] - points[last][1]) * share];
}

function colorTableOf(index: Uint8Array, entry: (code: number) => [Rgb, number]): ColorTable {
  const table = new Float32Array(4 * 256);
  for (let code = 0; code < 256; code++) table.set(entry(code).flat(), 4 * code);
  return { table, index };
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

export function columnColors(theme: Theme, { axis, heights }: AxisMarks): ColorTable {
  const named = axis.kind === "category";
  const codeOf = (share: number): number =>
    named ? Math.round(axis.low + share * (axis.high - axis.low)) % 240 : Math.round(share * 254);
  const index = Uint8Array.from(heights, (height) =>
    height === GAP ? MISSING : codeOf(height / TOP),
  );
  return colorTableOf(index, (code) => {
    if (code === MISSING) return [theme.data, 0.6];
    return [named ? categoryColor(theme, code) : onRamp(valueRamp(theme), code / 254), 1];
  });
}
