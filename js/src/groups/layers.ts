/** The canvases over the cloud: thumbnails, and rings on the rows that the map fits poorly. */

import { whenChanged } from "../core/dom";
import type { Plot } from "../core/plot";
import { css, type Theme } from "../core/theme";
import type { Viewport } from "../core/viewport";
import { pixelOf } from "../points/cloud";
import type { Box } from "../points/labels";
import type { ThumbnailSet } from "../scenes";
import { thinned } from "./thinning";
import type { SeenMarks } from "./turning";

const COLUMNS = 32;
const GAP = 3;

/** A cleared canvas, to be drawn on in CSS pixels. */
function blank(canvas: HTMLCanvasElement, view: Viewport, ratio: number): CanvasRenderingContext2D {
  canvas.width = Math.round(view.width * ratio);
  canvas.height = Math.round(view.height * ratio);
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.scale(ratio, ratio);
  return context;
}

/** All the thumbnails on one canvas, in rows of `COLUMNS`. */
function atlasOf({ mark, side, bands, pixels }: ThumbnailSet): HTMLCanvasElement {
  const image = new ImageData(COLUMNS * side, Math.ceil(mark.length / COLUMNS) * side);
  const step = bands === 3 ? 1 : 0;
  for (let i = 0, from = 0; i < mark.length; i++) {
    for (let row = 0; row < side; row++) {
      let to = 4 * ((Math.floor(i / COLUMNS) * side + row) * image.width + (i % COLUMNS) * side);
      for (let column = 0; column < side; column++, from += bands) {
        for (let band = 0; band < 3; band++) image.data[to++] = pixels[from + band * step];
        image.data[to++] = 255;
      }
    }
  }
  const canvas = Object.assign(document.createElement("canvas"), {
    width: image.width,
    height: image.height,
  });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

interface Tile extends Box {
  item: number;
  mark: number;
}

/** The thumbnails that are in sight, in their order of precedence. */
function tilesOf(marks: SeenMarks, view: Viewport): Tile[] {
  const size = Math.round(Math.min(Math.max(view.width / 16, 22), 38)) + GAP;
  return Array.from(marks.thumbnails?.mark ?? [], (mark, item) => {
    const [x, y] = pixelOf(marks, mark, view).map(Math.round);
    return { x, y, width: size, height: size, item, mark };
  }).filter(({ x, y }) => x >= 0 && x <= view.width && y >= 0 && y <= view.height);
}

export interface ThumbnailLook {
  ratio: number;
  theme: Theme;
  visible: boolean;
  opacity: ArrayLike<number> | null;
  /** The mark under the pointer, which is drawn larger and on top; or -1. */
  pointed: number;
}

export class Thumbnails {
  private readonly canvas: HTMLCanvasElement;
  private readonly atlas = whenChanged(atlasOf);
  private readonly arrange = whenChanged((marks: SeenMarks, view: Viewport) => {
    const all = tilesOf(marks, view);
    return { all, kept: thinned(all) };
  });
  private shown: Tile[] = [];

  constructor(plot: Plot) {
    this.canvas = plot.addCanvas("thumbnails");
  }

  draw(marks: SeenMarks, view: Viewport, look: ThumbnailLook): void {
    const set = look.visible ? marks.thumbnails : null;
    this.canvas.hidden = !set;
    this.shown = [];
    if (!set) return;
    const { all, kept } = this.arrange(marks, view);
    const context = blank(this.canvas, view, look.ratio);
    const drawTile = ({ x, y, item, mark }: Tile, size: number, alpha: number): void => {
      const left = Math.round(Math.min(Math.max(x - size / 2, 0), view.width - size));
      const top = Math.round(Math.min(Math.max(y - size / 2, 0), view.height - size));
      const [u, v] = [(item % COLUMNS) * set.side, Math.floor(item / COLUMNS) * set.side];
      context.globalAlpha = alpha;
      context.imageSmoothingEnabled = set.side > size / 2;
      context.imageSmoothingQuality = "high";
      context.drawImage(this.atlas(set), u, v, set.side, set.side, left, top, size, size);
      context.lineWidth = 2;
      context.strokeStyle = css(look.theme.palette[marks.color[mark]]);
      context.strokeRect(left + 1, top + 1, size - 2, size - 2);
    };
    for (const tile of kept) {
      // A trace of each stays, so that the map keeps its shape.
      const alpha = look.opacity ? Math.max(look.opacity[tile.mark] / 255, 0.1) : 1;
      drawTile(tile, tile.width - GAP, alpha);
    }
    const pointed = all.find((tile) => tile.mark === look.pointed);
    if (pointed) drawTile(pointed, 64, 1);
    this.shown = kept;
    this.canvas.dataset.count = String(kept.length);
  }

  /** The mark whose thumbnail covers a point, or -1. */
  markAt(x: number, y: number): number {
    const covers = (tile: Tile): boolean =>
      2 * Math.max(Math.abs(tile.x - x), Math.abs(tile.y - y)) < tile.width;
    return this.shown.find(covers)?.mark ?? -1;
  }
}

export function drawMisfits(
  canvas: HTMLCanvasElement,
  marks: SeenMarks,
  view: Viewport,
  ratio: number,
  theme: Theme,
): void {
  const context = blank(canvas, view, ratio);
  const radius = marks.misfits.length > 500 ? 2.5 : 5;
  const ringed = new Set<number>();
  context.strokeStyle = theme.colors.ink;
  context.lineWidth = radius / 4;
  for (const mark of marks.misfits) {
    const [x, y] = pixelOf(marks, mark, view);
    if (x < 0 || x > view.width || y < 0 || y > view.height) continue;
    // One ring for each small patch, or a crowd of them would be a blot.
    const patch = patchOf(x, y, 5);
    if (ringed.has(patch)) continue;
    ringed.add(patch);
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.stroke();
  }
}

/** Crosses are smaller where a square of this side, in pixels, has more than a few. */
const CROWD_SIDE = 24;
const FEW_CROSSES = 4;
const LONE_CROSS = { arm: 3.2, width: 1.3, strength: 0.9 };
const CROWDED_CROSS = { arm: 2.1, width: 1, strength: 0.75 };

function patchOf(x: number, y: number, side: number): number {
  return Math.floor(x / side) * 10_000 + Math.floor(y / side);
}

/** A cross on each wrong mark; under a selection, on the lit ones. */
export function drawCrosses(
  canvas: HTMLCanvasElement,
  marks: SeenMarks,
  wrong: Uint32Array,
  opacity: ArrayLike<number> | null,
  view: Viewport,
  ratio: number,
  theme: Theme,
): void {
  const context = blank(canvas, view, ratio);
  const crosses = new Map<number, [number, number, number]>();
  for (const mark of wrong) {
    const [x, y] = pixelOf(marks, mark, view);
    const alpha = opacity ? opacity[mark] / 255 : 1;
    if (alpha < 0.1 || x < 0 || x > view.width || y < 0 || y > view.height) continue;
    // One for each small patch, or a crowd of them would be a blot.
    const patch = patchOf(x, y, 4);
    if (alpha > (crosses.get(patch)?.[2] ?? 0)) crosses.set(patch, [x, y, alpha]);
  }
  const crowds = new Map<number, number>();
  for (const [x, y] of crosses.values()) {
    const patch = patchOf(x, y, CROWD_SIDE);
    crowds.set(patch, (crowds.get(patch) ?? 0) + 1);
  }
  context.strokeStyle = theme.colors.ink;
  for (const [x, y, alpha] of crosses.values()) {
    const isCrowded = (crowds.get(patchOf(x, y, CROWD_SIDE)) ?? 0) > FEW_CROSSES;
    const { arm, width, strength } = isCrowded ? CROWDED_CROSS : LONE_CROSS;
    context.lineWidth = width;
    context.globalAlpha = strength * alpha;
    context.beginPath();
    for (const slope of [arm, -arm]) {
      context.moveTo(x - arm, y - slope);
      context.lineTo(x + arm, y + slope);
    }
    context.stroke();
  }
  canvas.dataset.count = String(crosses.size);
}
