/** Draws very many glyphs by stamping their pixels into typed arrays. Needs no DOM. */
import type { Rgb } from "../core/theme";
import { type Glyph, type Polygon, polygonsOf, reachOf } from "./glyphs";

/** The pixels that a glyph touches, and how much of each it covers. */
export interface Sprite {
  dx: Int16Array;
  dy: Int16Array;
  cover: Float32Array;
}

const LINES_PER_PIXEL = 4;
/** In CSS pixels, round a designer's polygon. */
const EDGE_WIDTH = 0.7;

/** The share of each pixel of a square, `2 * half + 1` wide, that a polygon covers. */
function coverage(polygon: Polygon, half: number): Float32Array {
  const side = 2 * half + 1;
  const cover = new Float32Array(side * side);
  for (let line = 0; line < side * LINES_PER_PIXEL; line++) {
    const y = (line + 0.5) / LINES_PER_PIXEL - side / 2;
    const crossings: [x: number, winding: number][] = [];
    for (let i = 0, j = polygon.length - 1; i < polygon.length; j = i++) {
      const [a, b] = [polygon[j], polygon[i]];
      if (a[1] <= y === b[1] <= y) continue;
      const x = side / 2 + a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]);
      crossings.push([x, Math.sign(b[1] - a[1])]);
    }
    crossings.sort((a, b) => a[0] - b[0]);
    const row = Math.floor(line / LINES_PER_PIXEL) * side;
    // Where a polygon crosses itself, it is filled as SVG fills it.
    for (let i = 0, winding = 0; i < crossings.length - 1; i++) {
      winding += crossings[i][1];
      if (winding === 0) continue;
      const [from, to] = [crossings[i][0], crossings[i + 1][0]];
      for (let x = Math.floor(from); x < to; x++) {
        cover[row + x] += (Math.min(to, x + 1) - Math.max(from, x)) / LINES_PER_PIXEL;
      }
    }
  }
  return cover;
}

/** As `coverage`, of a line of some width along a polygon's edges. */
function edgeCoverage(polygon: Polygon, half: number, width: number): Float32Array {
  const side = 2 * half + 1;
  const cover = new Float32Array(side * side);
  const reach = width / 2 + 0.5;
  polygon.forEach(([x0, y0], i) => {
    const [x1, y1] = polygon[(i + 1) % polygon.length];
    const [dx, dy] = [x1 - x0, y1 - y0];
    for (let y = Math.ceil(Math.min(y0, y1) - reach); y < Math.max(y0, y1) + reach; y++) {
      for (let x = Math.ceil(Math.min(x0, x1) - reach); x < Math.max(x0, x1) + reach; x++) {
        const along = ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1);
        const nearest = Math.min(Math.max(along, 0), 1);
        const gap = Math.sqrt((x - x0 - nearest * dx) ** 2 + (y - y0 - nearest * dy) ** 2);
        const at = (y + half) * side + x + half;
        cover[at] = Math.max(cover[at], Math.min(reach - gap, 1));
      }
    }
  });
  return cover;
}

/** An edge of `edgeWidth` pixels keeps a flat polygon visible. */
export function spriteOf(polygons: Polygon[], edgeWidth = 0): Sprite {
  const half = Math.ceil(reachOf(polygons) + (edgeWidth && edgeWidth / 2 + 0.5));
  const side = 2 * half + 1;
  const [body, ...others] = polygons.map((polygon) => coverage(polygon, half));
  if (edgeWidth) others.push(edgeCoverage(polygons[0], half, edgeWidth));
  const whole = body.map((cover, at) => Math.max(cover, ...others.map((other) => other[at])));
  const touched = [...whole.keys()].filter((at) => whole[at] > 0.02);
  return {
    dx: Int16Array.from(touched, (at) => (at % side) - half),
    dy: Int16Array.from(touched, (at) => Math.floor(at / side) - half),
    cover: Float32Array.from(touched, (at) => whole[at]),
  };
}

/** Stamps for glyphs. Those that differ by a fraction of a pixel share one. */
export function spriteMaker(unit: number): (glyph: Glyph) => Sprite {
  const made = new Map<number, Sprite>();
  return (glyph) => {
    if (glyph.outline) return spriteOf(polygonsOf(glyph), EDGE_WIDTH * unit);
    let key = Math.round(glyph.radius * 6) * 16 + glyph.shape;
    if (glyph.tilt != null) key = key * 64 + (Math.round(glyph.tilt * 48) % 48);
    for (const value of glyph.ellipse ?? []) key = key * 64 + Math.round(value * 16) + 32;
    let sprite = made.get(key);
    if (!sprite) {
      sprite = spriteOf(polygonsOf(glyph, unit));
      made.set(key, sprite);
    }
    return sprite;
  };
}

/** RGBA bytes that sprites are drawn on. */
export class FrameBuffer {
  readonly image: Uint8ClampedArray<ArrayBuffer>;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.image = new Uint8ClampedArray(4 * width * height);
  }

  /** Paint over what is there. */
  over({ dx, dy, cover }: Sprite, x: number, y: number, color: Rgb, opacity: number): void {
    const { image, width, height } = this;
    for (let i = 0; i < cover.length; i++) {
      const column = x + dx[i];
      const row = y + dy[i];
      if (column < 0 || column >= width || row < 0 || row >= height) continue;
      const at = 4 * (row * width + column);
      const fresh = cover[i] * opacity;
      const total = fresh + (image[at + 3] / 255) * (1 - fresh);
      const share = fresh / total;
      image[at] += (color[0] - image[at]) * share;
      image[at + 1] += (color[1] - image[at + 1]) * share;
      image[at + 2] += (color[2] - image[at + 2]) * share;
      image[at + 3] = 255 * total;
    }
  }

  /** Keep the most opaque mark. Marks that added up would show density, not probability. */
  strongest({ dx, dy, cover }: Sprite, x: number, y: number, color: Rgb, opacity: number): void {
    const { image, width, height } = this;
    for (let i = 0; i < cover.length; i++) {
      const column = x + dx[i];
      const row = y + dy[i];
      if (column < 0 || column >= width || row < 0 || row >= height) continue;
      const at = 4 * (row * width + column);
      const alpha = 255 * cover[i] * opacity;
      if (alpha <= image[at + 3]) continue;
      image[at] = color[0];
      image[at + 1] = color[1];
      image[at + 2] = color[2];
      image[at + 3] = alpha;
    }
  }
}
