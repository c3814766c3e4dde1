/**
 * Draws very many lines by adding them up, a column of pixels at a time. Needs no DOM.
 *
 * A line crosses a column as one vertical run, which costs four entries in a table of differences
 * however steep it is. Sums have no 8-bit limit, so one line shows beside a hundred thousand.
 */
import type { AxisMarks } from "../scenes";
import { splineAt, splinePoints } from "./curves";
import type { Layout } from "./layout";
import { merged } from "./merging";

/** Red, green and blue from 0 to 255 and an opacity from 0 to 1, for each `index` of a line. */
export interface ColorTable {
  table: Float32Array;
  index: Uint8Array | null;
}

export interface Drawing {
  layout: Layout;
  axes: readonly AxisMarks[];
  rows: Uint32Array;
  colors: ColorTable;
  /** By line, from 0 to 255. */
  opacity: ArrayLike<number> | null;
}

const TONES = 2048;
/** Among fewer lines than this, the steps in a steep one would show without finer columns. */
const FEW_LINES = 2500;

/** Opacity by the square root of the lines over a pixel, from none up to `most`. */
function toneCurve(crowd: number, most: number): Uint8Array {
  const tone = (lines: number): number => 1 - Math.exp(-1.5 * (lines / crowd) ** 0.72);
  const single = Math.max(tone(1), 0.07);
  return Uint8Array.from({ length: TONES }, (_, i) => {
    const lines = (i / (TONES - 1)) ** 2 * most;
    return 255 * (lines <= 1 ? single * lines : Math.max(tone(lines), single));
  });
}

export class LineRaster {
  readonly width: number;
  readonly height: number;
  readonly image: Uint8ClampedArray<ArrayBuffer>;
  /** How many of the lines are in the image. */
  drawn = 0;
  private readonly channels: number;
  private readonly changes: Float64Array;
  private sums: Float32Array | null = null;
  private nCompleted = 0;
  private restInks: Float64Array | null = null;
  private readonly tones: Uint8Array;
  private readonly most: number;

  constructor(
    private readonly drawing: Drawing,
    private readonly ratio: number,
  ) {
    const { geometry } = drawing.layout;
    this.width = Math.round(geometry.width * ratio);
    this.height = Math.round(geometry.height * ratio);
    this.image = new Uint8ClampedArray(4 * this.width * this.height);
    this.channels = drawing.colors.index ? 4 : 1;
    this.changes = new Float64Array((this.height + 2) * this.channels);
    const { rows, opacity } = drawing;
    const mass = opacity ? rows.reduce((sum, row) => sum + opacity[row] / 255, 0) : rows.length;
    // So many lines over a pixel look nearly solid: some times what an even spread would give.
    const crowd = Math.max(
      (6 * mass) / (geometry.bottom - geometry.top),
      Math.sqrt(mass) / 3.2,
      1.2,
    );
    this.most = 8 * crowd;
    this.tones = toneCurve(crowd, this.most);
  }

  get done(): boolean {
    return this.drawn === this.drawing.rows.length;
  }

  /** Add the next lines. Until all are in, each stands for its share of the rest. */
  add(count: number): void {
    const { layout, rows } = this.drawing;
    const batch = rows.subarray(this.drawn, this.drawn + count);
    this.drawn += batch.length;
    if (!this.done) this.sums ??= new Float32Array(this.width * this.height * this.channels);
    const fine = rows.length < FEW_LINES ? (this.ratio < 2 ? 3 : 2) : 1;
    const inks = this.inksOf(batch, 1 / fine);
    const share = this.drawn / rows.length;
    for (let gap = 0; gap < layout.bends.length; gap++) this.sweep(gap, batch, inks, fine, share);
    if (this.done) this.sums = null;
  }

  /** Add all the remaining lines of the next gap, merged. They must be straight. */
  completeGap(): void {
    const { layout, axes, rows } = this.drawing;
    const rest = rows.subarray(this.drawn);
    const gap = this.nCompleted++;
    const [, from, to] = splinePoints(layout, axes, gap, rest);
    this.restInks ??= this.inksOf(rest, 1);
    const { kept, inks } = merged(from, to, this.restInks, layout.geometry.height);
    this.sweep(
      gap,
      kept.map((place) => rest[place]),
      inks,
      1,
      1,
    );
    if (this.nCompleted === layout.bends.length) this.drawn = rows.length;
  }

  /** Add lines to one gap, which then has this `share` of all. */
  private sweep(
    gap: number,
    batch: Uint32Array,
    inks: Float64Array,
    fine: number,
    share: number,
  ): void {
    const { layout, axes } = this.drawing;
    const [first, end] = [gap, gap + 1].map((i) =>
      Math.round(layout.x[layout.order[i]] * this.ratio),
    );
    const points = splinePoints(layout, axes, gap, batch);
    let [before, after] = [new Float32Array(batch.length), new Float32Array(batch.length)];
    splineAt(points, 0, before);
    for (let column = Math.max(first, 0); column < Math.min(end, this.width); column++) {
      for (let part = 1; part <= fine; part++) {
        splineAt(points, (column - first + part / fine) / (end - first), after);
        this.addRuns(before, after, inks, fine);
        [before, after] = [after, before];
      }
      this.finishColumn(column, share);
    }
  }

  /** For each line: its weight, then if colours differ its colour times that weight. */
  private inksOf(batch: Uint32Array, share: number): Float64Array {
    const { channels } = this;
    const { colors, opacity } = this.drawing;
    const inks = new Float64Array(batch.length * channels);
    batch.forEach((row, i) => {
      const entry = 4 * (colors.index?.[row] ?? 0);
      const weight = share * colors.table[entry + 3] * (opacity ? opacity[row] / 255 : 1);
      inks[i * channels] = weight;
      for (let c = 1; c < channels; c++)
        inks[i * channels + c] = weight * colors.table[entry + c - 1];
    });
    return inks;
  }

  private addRuns(from: Float32Array, to: Float32Array, inks: Float64Array, fine: number): void {
    const { changes, channels, ratio, height } = this;
    for (let i = 0; i < from.length; i++) {
      const slope = (to[i] - from[i]) * ratio * fine;
      const half = Math.sqrt(1 + slope * slope);
      const upper = 0.5 * ratio * (from[i] + to[i] - half);
      const lower = upper + ratio * half;
      const start = Math.min(Math.max(upper, 0), height);
      const end = Math.min(Math.max(lower, 0), height);
      const lateStart = start - (start | 0);
      const lateEnd = end - (end | 0);
      const a = (start | 0) * channels;
      const b = (end | 0) * channels;
      for (let c = 0; c < channels; c++) {
        const colors = inks[i * channels + c];
        changes[a + c] += colors - colors * lateStart;
        changes[a + c + channels] += colors * lateStart;
        changes[b + c] -= colors - colors * lateEnd;
        changes[b + c + channels] -= colors * lateEnd;
      }
    }
  }

  private finishColumn(column: number, share: number): void {
    const { changes, channels, sums, image, tones, width, height } = this;
    const scale = 1 / share / this.most;
    const [red, green, blue] = this.drawing.colors.table;
    for (let i = channels; i < height * channels; i++) changes[i] += changes[i - channels];
    if (sums) {
      const offset = column * height * channels;
      for (let i = 0; i < height * channels; i++) changes[i] = sums[offset + i] += changes[i];
    }
    for (let row = 0; row < height; row++) {
      const lines = changes[row * channels];
      if (lines < 1e-3) continue;
      const pixel = 4 * (row * width + column);
      const mixed = channels > 1;
      image[pixel] = mixed ? changes[4 * row + 1] / lines : red;
      image[pixel + 1] = mixed ? changes[4 * row + 2] / lines : green;
      image[pixel + 2] = mixed ? changes[4 * row + 3] / lines : blue;
      image[pixel + 3] = tones[(Math.sqrt(Math.min(lines * scale, 1)) * (TONES - 1) + 0.5) | 0];
    }
    changes.fill(0);
  }
}
