/** A canvas of lines that fills in over as many frames as it needs. */
import { html } from "../core/dom";
import { type Drawing, LineRaster } from "./raster";

/** Milliseconds of a frame for the first lines of a drawing, and for the later ones. */
const FIRST_SLICE = 5;
const LATER_SLICE = 14;
/** A crowd beyond this is a smooth field, which finer pixels would not sharpen. */
const CROWD = 20_000;
const MAX_PIXELS = 7e6;
const FEWEST_LINES = 200;
/** Milliseconds without a new drawing after which a drag has paused, and later lines may come. */
const PAUSE = 150;

export class Layer {
  readonly canvas: HTMLCanvasElement;
  private raster: LineRaster | null = null;
  private wanted: unknown[] = [];
  /** Lines times pixel columns in a millisecond, as last measured. */
  private pace = 20_000;
  private freshAt = Number.NEGATIVE_INFINITY;
  private resumeAt = 0;

  constructor(name: string) {
    this.canvas = html("canvas", { "data-layer": name, "aria-hidden": true, hidden: "" });
  }

  /** Show a drawing, or nothing. Returns whether it is complete; `wait` puts off later lines. */
  draw(drawing: Drawing | null, pixelRatio: number, wait = false): boolean {
    this.canvas.hidden = drawing == null;
    if (!drawing) return true;
    const { layout, axes, rows, colors, opacity } = drawing;
    const wanted = [layout, axes, rows, colors, opacity, pixelRatio];
    const fresh = wanted.some((part, i) => part !== this.wanted[i]);
    if (fresh) {
      const { width, height } = layout.geometry;
      const finest = Math.min(Math.sqrt(MAX_PIXELS / (width * height)), pixelRatio);
      this.raster = new LineRaster(drawing, rows.length > CROWD ? Math.min(finest, 1) : finest);
      this.wanted = wanted;
      // Filling in a drawing that the next move replaces would only keep that move waiting.
      const now = performance.now();
      this.resumeAt = now - this.freshAt < 4 * PAUSE ? now + PAUSE : 0;
      this.freshAt = now;
    }
    const held = wait || performance.now() < this.resumeAt;
    if (this.raster && (fresh || !held)) this.advance(this.raster, fresh, drawing);
    return this.raster == null;
  }

  private addSlice(raster: LineRaster, fresh: boolean, total: number): void {
    const { width } = raster;
    const affordable = ((fresh ? FIRST_SLICE : LATER_SLICE) * this.pace) / width;
    const fewest = fresh && total > CROWD / 4 ? FEWEST_LINES : 600;
    const count = Math.min(Math.round(Math.max(affordable, fewest)), total - raster.drawn);
    const began = performance.now();
    raster.add(count);
    const spent = Math.max(performance.now() - began, 1);
    if (!fresh && !raster.done) this.pace = (this.pace + (count * width) / spent) / 2;
  }

  /** A sample comes first. Of a crowd of straight lines the rest comes merged, a gap at a time. */
  private advance(raster: LineRaster, fresh: boolean, { rows, layout }: Drawing): void {
    const { canvas } = this;
    const { width, height } = raster;
    const isStraightCrowd = rows.length > CROWD && layout.bends.every((bend) => bend == null);
    if (isStraightCrowd && !fresh) raster.completeGap();
    else this.addSlice(raster, fresh, rows.length);
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    canvas.getContext("2d")?.putImageData(new ImageData(raster.image, width, height), 0, 0);
    canvas.dataset.lines = String(raster.drawn);
    if (raster.done) this.raster = null;
  }
}
