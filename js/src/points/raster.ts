/** Draws very many round marks by adding them into typed arrays. Needs no DOM. */
import { mix, onRamp, type Rgb } from "../core/theme";
import { Density } from "./density";

/** Marks at `x[i] * scaleX + offsetX` and so on, in device pixels. */
export interface Placement {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  scaleX: number;
  scaleY: number;
  offsetX: number;
  offsetY: number;
  /** How many rows each mark stands for. */
  counts: ArrayLike<number> | null;
}

/** One colour for all marks, or each mark's place in a palette. */
export type ColorTable = Rgb | { palette: readonly Rgb[]; index: ArrayLike<number> };

/** How far a linked selection's densest place is drawn towards the colour of the ink. */
const DEEPEST = 0.45;
const SHADES = 64;

/** A ramp as a table, for a level from 0 to 1. */
export function shadesOf(ramp: readonly Rgb[]): (level: number) => Rgb {
  const shades = Array.from({ length: SHADES + 1 }, (_, i) => onRamp(ramp, i / SHADES));
  return (level) => shades[Math.round(level * SHADES)];
}

export class Raster {
  /** Marks whose centres share a pixel share a bin. -1 marks one that is out of sight. */
  private readonly binOfMark: Int32Array;
  private readonly markOfBin: Int32Array;
  private readonly marksInBin: Int32Array;
  private readonly pixelOfBin: Int32Array;
  private readonly rowsInBin: Float32Array;
  private readonly radius: number;
  /** For each pixel, the nearest bin whose disc reaches it, or -1. */
  private readonly owner: Int32Array;
  private readonly coverage: Float32Array;
  private readonly density: Float32Array;
  private densest = 0;

  constructor(
    readonly width: number,
    readonly height: number,
    { x, y, scaleX, scaleY, offsetX, offsetY, counts }: Placement,
    radiusFor: (bins: number) => number,
  ) {
    const owner = new Int32Array(width * height).fill(-1);
    const binOfMark = new Int32Array(x.length).fill(-1);
    const pixelOfBin = new Int32Array(x.length);
    const markOfBin = new Int32Array(x.length);
    const marksInBin = new Int32Array(x.length);
    const rowsInBin = new Float32Array(x.length);
    let bins = 0;
    for (let mark = 0; mark < x.length; mark++) {
      const column = Math.floor(x[mark] * scaleX + offsetX);
      const row = Math.floor(y[mark] * scaleY + offsetY);
      if (!(column >= 0 && column < width && row >= 0 && row < height)) continue;
      const pixel = row * width + column;
      if (owner[pixel] < 0) {
        pixelOfBin[bins] = pixel;
        markOfBin[bins] = mark;
        owner[pixel] = bins++;
      }
      binOfMark[mark] = owner[pixel];
      marksInBin[owner[pixel]]++;
      rowsInBin[owner[pixel]] += counts ? Math.max(counts[mark], 1) : 1;
    }
    this.owner = owner;
    this.binOfMark = binOfMark;
    this.markOfBin = markOfBin;
    this.marksInBin = marksInBin.subarray(0, bins);
    this.coverage = new Float32Array(width * height);
    this.density = new Float32Array(width * height);
    this.pixelOfBin = pixelOfBin.subarray(0, bins);
    this.rowsInBin = rowsInBin;
    this.radius = radiusFor(bins);
    this.drawDiscs(this.pixelOfBin, rowsInBin, this.radius);
  }

  /** The faint data: opacity grows with the logarithm of the rows over a pixel. RGBA bytes. */
  densityImage(colors: ColorTable, single: number, most: number): Uint8ClampedArray<ArrayBuffer> {
    const { density } = this;
    const growth = (most - single) / Math.log(Math.max(this.densest, 8));
    const image = this.colored(colors, null);
    for (let pixel = 0; pixel < density.length; pixel++) {
      const rows = density[pixel];
      if (rows === 0) continue;
      image[4 * pixel + 3] = 255 * (rows <= 1 ? single * rows : single + growth * Math.log(rows));
    }
    return image;
  }

  /** The data in shades of a ramp, from a lone row to the densest place. RGBA bytes. */
  shadedImage(ramp: readonly Rgb[], pixelRatio: number): Uint8ClampedArray<ArrayBuffer> {
    const { owner, density } = this;
    const levels = this.levels(this.rowsInBin, pixelRatio);
    const shade = shadesOf(ramp);
    const image = new Uint8ClampedArray(4 * owner.length);
    for (let pixel = 0; pixel < owner.length; pixel++) {
      if (owner[pixel] >= 0) put(image, pixel, shade(levels[owner[pixel]]), 255 * density[pixel]);
    }
    return image;
  }

  /**
   * Rows that another view has selected. They lie among the rest, so each is drawn whole however
   * many others share its place; where they crowd each other, their colour deepens towards `ink`.
   */
  linkedImage(
    colors: ColorTable,
    ink: Rgb,
    opacity: ArrayLike<number>,
    pixelRatio: number,
  ): Uint8ClampedArray<ArrayBuffer> {
    const { width, height, binOfMark, pixelOfBin } = this;
    const selected = new Float32Array(pixelOfBin.length);
    const strongest = new Int32Array(pixelOfBin.length).fill(-1);
    for (let mark = 0; mark < binOfMark.length; mark++) {
      const bin = binOfMark[mark];
      if (bin < 0 || opacity[mark] === 0) continue;
      selected[bin] += opacity[mark] / 255;
      if (strongest[bin] < 0 || opacity[mark] > opacity[strongest[bin]]) strongest[bin] = mark;
    }
    const levels = this.levels(selected, pixelRatio);
    const dot = disc(Math.max(this.radius, 1.4 * pixelRatio));
    const image = new Uint8ClampedArray(4 * width * height);
    strongest.forEach((mark, bin) => {
      if (mark < 0) return;
      const color =
        "palette" in colors
          ? colors.palette[colors.index[mark] % colors.palette.length]
          : mix(colors, ink, DEEPEST * levels[bin] ** 2);
      for (const { dx, dy, cover } of dot) {
        const column = (pixelOfBin[bin] % width) + dx;
        const pixel = pixelOfBin[bin] + dy * width + dx;
        if (column < 0 || column >= width || pixel < 0 || pixel >= width * height) continue;
        const alpha = opacity[mark] * cover;
        if (alpha > image[4 * pixel + 3]) put(image, pixel, color, alpha);
      }
    });
    return image;
  }

  /**
   * Each mark at its own opacity, from 0 to 255. Overlapping marks do not add up, which would
   * show density in place of probability: a pixel takes the value of the marks nearest to it.
   */
  opacityImage(colors: ColorTable, opacity: ArrayLike<number>): Uint8ClampedArray<ArrayBuffer> {
    const { owner, coverage, binOfMark, marksInBin } = this;
    const mean = new Float32Array(marksInBin.length);
    for (let mark = 0; mark < binOfMark.length; mark++) {
      if (opacity[mark] === 0) continue;
      const bin = binOfMark[mark];
      if (bin >= 0) mean[bin] += opacity[mark] / marksInBin[bin];
    }
    const image = this.colored(colors, opacity);
    for (let pixel = 0; pixel < owner.length; pixel++) {
      const bin = owner[pixel];
      if (bin >= 0 && mean[bin] > 0) image[4 * pixel + 3] = mean[bin] * coverage[pixel];
    }
    return image;
  }

  /** A mark drawn within `reach` pixels of a point, the nearest first; or -1. */
  markNear(x: number, y: number, reach: number): number {
    let [best, least] = [-1, reach * reach + 1];
    const [left, right] = [Math.max(x - reach, 0), Math.min(x + reach, this.width - 1)];
    const [top, bottom] = [Math.max(y - reach, 0), Math.min(y + reach, this.height - 1)];
    for (let row = Math.floor(top); row <= bottom; row++) {
      for (let column = Math.floor(left); column <= right; column++) {
        const bin = this.owner[row * this.width + column];
        const gap = (column + 0.5 - x) ** 2 + (row + 0.5 - y) ** 2;
        if (bin >= 0 && gap < least) [best, least] = [this.markOfBin[bin], gap];
      }
    }
    return best;
  }

  /** Each bin's level of density, given the rows in each. */
  private levels(rows: Float32Array, pixelRatio: number): Float32Array {
    const { width, pixelOfBin } = this;
    const density = new Density(width, this.height, pixelRatio);
    pixelOfBin.forEach((pixel, bin) => {
      density.add(pixel % width, Math.floor(pixel / width), rows[bin]);
    });
    density.smooth();
    const levels = new Float32Array(pixelOfBin.length);
    return levels.map((_, bin) =>
      density.level(pixelOfBin[bin] % width, Math.floor(pixelOfBin[bin] / width)),
    );
  }

  private drawDiscs(pixels: Int32Array, rows: Float32Array, radius: number): void {
    const { width, height, owner, coverage, density } = this;
    // From the middle outwards, so that the first bin to reach a pixel is the nearest.
    for (const { dx, dy, cover } of disc(radius)) {
      const shift = dy * width + dx;
      for (let bin = 0; bin < pixels.length; bin++) {
        const column = (pixels[bin] % width) + dx;
        const pixel = pixels[bin] + shift;
        if (column < 0 || column >= width || pixel < 0 || pixel >= width * height) continue;
        density[pixel] += rows[bin] * cover;
        if (coverage[pixel] > 0) continue;
        owner[pixel] = bin;
        coverage[pixel] = cover;
      }
    }
    for (let pixel = 0; pixel < density.length; pixel++) {
      if (density[pixel] > this.densest) this.densest = density[pixel];
    }
  }

  /** A transparent image in which each pixel has the mean colour of its bin's marks. */
  private colored(
    colors: ColorTable,
    weights: ArrayLike<number> | null,
  ): Uint8ClampedArray<ArrayBuffer> {
    const { owner, binOfMark } = this;
    const image = new Uint8ClampedArray(4 * owner.length);
    if (!("palette" in colors)) {
      new Uint32Array(image.buffer).fill(new Uint32Array(Uint8Array.of(...colors, 0).buffer)[0]);
      return image;
    }
    const sums = new Float32Array(4 * this.marksInBin.length);
    for (let mark = 0; mark < binOfMark.length; mark++) {
      const [at, weight] = [4 * binOfMark[mark], weights ? weights[mark] : 1];
      if (at < 0) continue;
      const color = colors.palette[colors.index[mark] % colors.palette.length];
      for (let band = 0; band < 3; band++) sums[at + band] += weight * color[band];
      sums[at + 3] += weight;
    }
    for (let pixel = 0; pixel < owner.length; pixel++) {
      const at = 4 * owner[pixel];
      if (at < 0) continue;
      for (let band = 0; band < 3; band++) image[4 * pixel + band] = sums[at + band] / sums[at + 3];
    }
    return image;
  }
}

function put(image: Uint8ClampedArray, pixel: number, color: Rgb, alpha: number): void {
  image[4 * pixel] = color[0];
  image[4 * pixel + 1] = color[1];
  image[4 * pixel + 2] = color[2];
  image[4 * pixel + 3] = alpha;
}

/** The pixels of a disc with a soft edge, from the middle outwards. */
function disc(radius: number): { dx: number; dy: number; cover: number }[] {
  const pixels = [];
  const reach = Math.ceil(radius);
  for (let dy = -reach; dy <= reach; dy++) {
    for (let dx = -reach; dx <= reach; dx++) {
      const cover = Math.min(radius + 0.5 - Math.hypot(dx, dy), 1);
      if (cover > 0.1) pixels.push({ dx, dy, cover });
    }
  }
  return pixels.sort((a, b) => Math.hypot(a.dx, a.dy) - Math.hypot(b.dx, b.dy));
}
