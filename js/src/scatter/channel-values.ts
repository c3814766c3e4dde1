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
