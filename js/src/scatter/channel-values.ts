/** How marks look beyond their position: the records of `perception/encoding.py`. */
import { type Rgb, rgb, type Theme } from "../core/theme";

export interface ChannelValues {
  color: Uint16Array | null;
  palette: string[] | null;
  size: Float32Array | null;
  shape: Uint8Array | null;
  tilt: Float32Array | null;
  depth: Float32Array | null;
  ellipse: Float32Array | null;
}

export interface ChannelKey {
  option: string;
  title: string;
  legend: { samples: ChannelValues; labels: string[]; ramp: boolean };
}

export interface ChannelUse {
  option: string;
  weight: number;
  share: number;
}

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
  return channelValues.size !== null || channelValues.ellipse !== null;
}

/** Each mark's colour, or `plain` where colour carries no data. */
export function colorOf(
  channelValues: ChannelValues,
  theme: Theme,
  plain: Rgb,
): (mark: number) => Rgb {
  const { color } = channelValues;
  if (!color) return () => plain;
  const palette = channelValues.palette?.map(rgb) ?? theme.palette;
  return (mark) => palette[color[mark]];
}
