/** From the model's screen (longer side 1, y up) to pixels, at one scale in both directions. */
import { THEME } from "./theme";

/** The share of each side that is left free around the marks, at either end. */
export const PADDING = THEME.padding;

export interface Zoom {
  k: number;
  x: number;
  y: number;
}

export interface Viewport {
  /** The plot area, in CSS pixels. */
  width: number;
  height: number;
  /** Pixels to a unit of the model's screen. */
  scale: number;
  /** The pixel of the screen's origin. */
  originX: number;
  originY: number;
  zoom: number;
  /** How many times larger than by default its text is. */
  textScale: number;
}

/** The largest plot area of the screen's shape that fits; a sliver is widened to stay usable. */
export function plotSize(
  screen: { width: number; height: number },
  maxWidth: number,
  maxHeight: number,
): [number, number] {
  const aspect = Math.min(Math.max(screen.width / screen.height, 0.05), 20);
  const width = Math.max(Math.min(maxWidth, maxHeight * aspect), 20);
  return [Math.round(width), Math.round(width / aspect)];
}

export function viewportOf(
  screen: { width: number; height: number },
  width: number,
  height: number,
  zoom: Zoom,
  textScale = 1,
): Viewport {
  const fit = (1 - 2 * PADDING) * Math.min(width / screen.width, height / screen.height);
  return {
    width,
    height,
    scale: fit * zoom.k,
    originX: ((width - fit * screen.width) / 2) * zoom.k + zoom.x,
    originY: ((height + fit * screen.height) / 2) * zoom.k + zoom.y,
    zoom: zoom.k,
    textScale,
  };
}

export function toPixels(view: Viewport, x: number, y: number): [number, number] {
  return [view.originX + x * view.scale, view.originY - y * view.scale];
}

export function toScreen(view: Viewport, x: number, y: number): [number, number] {
  return [(x - view.originX) / view.scale, (view.originY - y) / view.scale];
}
