/** How marks look beyond their position. */

import { type Rgb, rgb, type Theme } from "../core/theme";
import type { ChannelValues } from "../scenes";

export const PLAIN: ChannelValues = {
  color: null,
  palette: null,
  size: null,
  shape: null,
  tilt: null,
  depth: null,
  ellipse: null,
  outline: null,
  n_vertices: null,
  shade: null,
  shades: null,
};

export const CHANNEL_NAMES: Record<string, string> = {
  position: "Position",
  color: "Colour",
  luminance: "Luminance",
  size: "Size",
  shape: "Shape",
  tilt: "Tilt",
  depth: "Depth",
  ellipse: "Ellipse",
  glyph: "Glyph",
};

/** Whether a mark's extent carries data, and so cannot show p(c). */
export function isSized(channelValues: ChannelValues): boolean {
  return channelValues.size != null || channelValues.ellipse != null;
}

type Numbers = Int8Array | Uint8Array | Uint16Array | Float32Array;

/** The entries of some marks, from an array that has the same number for each of `count`. */
export function picked<A extends Numbers>(all: A, members: Uint32Array, count: number): A {
  const each = all.length / count;
  const some = new (all.constructor as new (length: number) => A)(members.length * each);
  for (let i = 0; i < some.length; i++) {
    some[i] = all[members[Math.floor(i / each)] * each + (i % each)];
  }
  return some;
}

export function valuesOf(all: ChannelValues, members: Uint32Array, count: number): ChannelValues {
  const entries = Object.entries(all).map(([name, values]) => [
    name,
    ArrayBuffer.isView(values) ? picked(values as Numbers, members, count) : values,
  ]);
  return Object.fromEntries(entries);
}

/** Each mark's colour, or `plain` where colour carries no data. A slice gives its own `code`. */
export function colorOf(
  channelValues: ChannelValues,
  theme: Theme,
  plain: Rgb,
): (mark: number, code?: number) => Rgb {
  const { color, shade, shades } = channelValues;
  if (!color) return () => plain;
  const palette = channelValues.palette?.map(rgb) ?? theme.categoryColors;
  if (!shade || !shades) return (mark, code = color[mark]) => palette[code];
  const table = shades.map(rgb);
  const steps = table.length / palette.length;
  return (mark, code = color[mark]) => table[code * steps + shade[mark]];
}
