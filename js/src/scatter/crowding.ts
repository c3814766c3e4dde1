/** Shows density where rows have colours of their own. A row that lies clear keeps its colour. */
import type { Rgb } from "../core/theme";
import type { Density } from "../points/density";

/** Classes are drawn this far towards the ink in the densest place, from this level on. */
const DEEPEST = 0.6;
const FIRST_LEVEL = 0.35;
/** So many rows near one place begin to be a pile. */
const PILE = 3;
/** Passes of blur that make contours smooth, and what they make of one row to a square CSS pixel. */
export const CONTOUR_PASSES = 7;
const CONTOUR_GAIN = (16 / 6) ** (2 * CONTOUR_PASSES) * 4;
/** The first contour is at this many rows to a square CSS pixel; each next, at so many times more. */
const FIRST_CONTOUR = 0.15;
export const CONTOUR_STEP = 3;

/** How a plot shows density among coloured rows, if it has to. */
export type Crowding = "shade" | "contours" | "spots" | null;

function blend(image: Uint8ClampedArray, pixel: number, color: Rgb, share: number): void {
  for (let band = 0; band < 3; band++) {
    image[4 * pixel + band] += (color[band] - image[4 * pixel + band]) * share;
  }
}

/** For classes: where rows pile up, their colours deepen. Returns whether any did. */
export function deepen(
  image: Uint8ClampedArray,
  width: number,
  density: Density,
  ink: Rgb,
): boolean {
  let isDrawn = false;
  for (let pixel = 0; pixel < image.length / 4; pixel++) {
    if (image[4 * pixel + 3] === 0) continue;
    const x = pixel % width;
    const y = Math.floor(pixel / width);
    const depth = (density.level(x, y) - FIRST_LEVEL) / (1 - FIRST_LEVEL);
    if (depth <= 0) continue;
    const piled = Math.min(Math.max(density.rowsNear(x, y) / PILE - 1, 0), 1);
    blend(image, pixel, ink, DEEPEST * depth * piled);
    isDrawn ||= piled > 0;
  }
  return isDrawn;
}

/** For a quantity, whose every shade is a value: contour lines where rows cover each other, if any do. */
export function outline(
  image: Uint8ClampedArray,
  width: number,
  density: Density,
  ink: Rgb,
): boolean {
  let isDrawn = false;
  const above = new Int8Array(width);
  let before = 0;
  for (let pixel = 0; pixel < image.length / 4; pixel++) {
    const x = pixel % width;
    const rows = density.rowsNear(x, Math.floor(pixel / width)) / CONTOUR_GAIN / FIRST_CONTOUR;
    const band = rows < 1 ? 0 : 1 + Math.floor(Math.log(rows) / Math.log(CONTOUR_STEP));
    if (x > 0 && pixel > width && (band !== before || band !== above[x])) {
      blend(image, pixel, ink, 0.9);
      isDrawn = true;
    }
    before = band;
    above[x] = band;
  }
  return isDrawn;
}
