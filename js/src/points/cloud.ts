/** The many marks of a plot: the faint data, and over it the marks at their memberships. */
import { whenChanged } from "../core/dom";
import { type Plot, paint } from "../core/plot";
import type { Rgb } from "../core/theme";
import { toPixels, type Viewport } from "../core/viewport";
import { type ColorTable, Raster } from "./raster";

/** Marks whose `x` and `y` run from 0 to 65535 along sides of length `width` and `height`. */
export interface CloudMarks {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  width: number;
  height: number;
  counts: ArrayLike<number> | null;
}

export interface CloudLook {
  pixelRatio: number;
  showPoints: boolean;
  /** Colours at an opacity that grows with density; or a ramp, from a lone row to the densest. */
  dataColors: ColorTable | { ramp: readonly Rgb[] };
  litColors: ColorTable;
  /** Each mark's opacity from 0 to 255, or null if nothing is lit. */
  opacity: ArrayLike<number> | null;
}

export function pixelOf(marks: CloudMarks, mark: number, view: Viewport): [number, number] {
  const x = (marks.x[mark] / 65535) * marks.width;
  const y = (marks.y[mark] / 65535) * marks.height;
  return toPixels(view, x, y);
}

/** A mark's radius in CSS pixels: smaller as more of them share the plot. */
export function markRadius(count: number, view: Viewport): number {
  const room = Math.sqrt((view.width * view.height) / Math.max(count, 1));
  return Math.min(Math.max(0.55 * room ** 0.55, 0.9), 3);
}

function rasterOf(marks: CloudMarks, view: Viewport, ratio: number): Raster {
  const [width, height] = [Math.round(view.width * ratio), Math.round(view.height * ratio)];
  const unit = (view.scale * ratio) / 65535;
  const placement = {
    ...marks,
    scaleX: unit * marks.width,
    scaleY: -unit * marks.height,
    offsetX: view.originX * ratio,
    offsetY: view.originY * ratio,
  };
  return new Raster(width, height, placement, (bins) => ratio * markRadius(bins, view));
}

export class Cloud {
  private readonly dataCanvas: HTMLCanvasElement;
  private readonly litCanvas: HTMLCanvasElement;
  private readonly rasterize = whenChanged(rasterOf);
  private drawn: { raster: Raster; ratio: number } | null = null;

  /** The colour of the ink while the lit marks may be lost in a crowd of others; else null. */
  linkedInk: Rgb | null = null;

  private readonly paintData = whenChanged(
    (raster: Raster, colors: CloudLook["dataColors"], count: number, ratio: number) => {
      const [single, most] = count < 2000 ? [0.45, 0.8] : [0.28, 0.72];
      const image =
        "ramp" in colors
          ? raster.shadedImage(colors.ramp, ratio)
          : raster.densityImage(colors, single, most);
      paint(this.dataCanvas, raster, image);
    },
  );

  private readonly paintLit = whenChanged(
    (
      raster: Raster,
      colors: ColorTable,
      opacity: ArrayLike<number> | null,
      ink: Rgb | null,
      ratio: number,
    ) => {
      const image =
        opacity &&
        (ink
          ? raster.linkedImage(colors, ink, opacity, ratio)
          : raster.opacityImage(colors, opacity));
      paint(this.litCanvas, raster, image);
    },
  );

  constructor(plot: Plot) {
    this.dataCanvas = plot.addCanvas("data");
    this.litCanvas = plot.addCanvas("membership");
  }

  /** Each layer is painted again only if its inputs are other objects than last time. */
  draw(marks: CloudMarks, view: Viewport, look: CloudLook): void {
    const raster = this.rasterize(marks, view, look.pixelRatio);
    this.drawn = { raster, ratio: look.pixelRatio };
    this.paintData(raster, look.dataColors, marks.x.length, look.pixelRatio);
    this.paintLit(raster, look.litColors, look.opacity, this.linkedInk, look.pixelRatio);
    const dimmed = "ramp" in look.dataColors ? "0.25" : "0.4";
    this.dataCanvas.style.opacity = look.showPoints ? (look.opacity ? dimmed : "1") : "0";
  }

  /** The mark near a point of the plot area, or -1. */
  markNear(x: number, y: number): number {
    if (!this.drawn) return -1;
    const { raster, ratio } = this.drawn;
    return raster.markNear(x * ratio, y * ratio, 4 * ratio);
  }
}
