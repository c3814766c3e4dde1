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
};

export const CHANNEL_NAMES: Record<string, string> = {
  position: "Position",
  color: "Colour",
  size: "Size",
  shape: "Shape",
  tilt: "Tilt",
  depth: "Depth",
  ellipse: "Ellipse",
};

/** Whether a mark's extent carries data, and so cannot show p(c). */
export function isSized(channelValues: ChannelValues): boolean {
  return channelValues.size != null || channelValues.ellipse != null;
}

type Numbers = Uint8Array | Uint16Array | Float32Array;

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

export function paletteOf(channelValues: ChannelValues, theme: Theme): readonly Rgb[] {
  return channelValues.palette?.map(rgb) ?? theme.categoryColors;
}

/** Each mark's colour, or `plain` where colour carries no data. */
export function colorOf(
  channelValues: ChannelValues,
  theme: Theme,
  plain: Rgb,
): (mark: number) => Rgb {
  const { color } = channelValues;
  if (!color) return () => plain;
  const palette = paletteOf(channelValues, theme);
  return (mark) => palette[color[mark]];
}
