/** The rows of a scatterplot with channels, on the two canvases of the plain cloud. */

import { whenChanged } from "../core/dom";
import { type Plot, paint } from "../core/plot";
import { rgb, type Theme } from "../core/theme";
import type { Viewport } from "../core/viewport";
import { markRadius } from "../points/cloud";
import { Density } from "../points/density";
import { shadesOf } from "../points/raster";
import type { ChannelValues, ScatterMarks } from "../scenes";
import { colorOf } from "./channel-values";
import { CONTOUR_PASSES, type Crowding, deepen, outline } from "./crowding";
import { glyphOf } from "./glyphs";
import { onePerSpot, polygonRadius, spotSide } from "./polygons";
import { FrameBuffer, type Sprite, spriteMaker } from "./sprites";

/** The marks in sight, in the order of drawing, and where they lie in device pixels. */
interface Placed {
  channelValues: ChannelValues;
  marks: Uint32Array;
  counts: Float32Array | null;
  x: Int32Array;
  y: Int32Array;
  count: number;
  spriteAt: (i: number) => Sprite;
  /** Where polygons crowd, each mark's spot, of which only one is drawn. */
  spots: Int32Array | null;
  /** Which of them are drawn. */
  drawn: number[];
  width: number;
  height: number;
  radius: number;
  ratio: number;
}

/** The radius of the largest row's mark, in CSS pixels. */
export function rowRadius(channelValues: ChannelValues, count: number, view: Viewport): number {
  const plain = markRadius(count / view.zoom ** 2, view);
  if (channelValues.outline) return polygonRadius(plain, Math.max(view.width, view.height));
  if (channelValues.ellipse) return 3 * plain;
  const legible = channelValues.shape
    ? 1.15 * plain + 0.2
    : channelValues.tilt
      ? 0.7 * plain
      : plain;
  return channelValues.size ? 1.45 * legible : legible;
}

function place(
  all: ScatterMarks,
  channelValues: ChannelValues,
  view: Viewport,
  ratio: number,
): Placed {
  const [width, height] = [Math.round(view.width * ratio), Math.round(view.height * ratio)];
  const count = all.x.length;
  const radius = ratio * rowRadius(channelValues, count, view);
  const unit = (view.scale * ratio) / 65535;
  const spriteFor = spriteMaker(ratio);
  const [marks, x, y] = [new Uint32Array(count), new Int32Array(count), new Int32Array(count)];
  let inSight = 0;
  // Marks come sorted by category. A prime stride mixes them, so that none is always on top.
  for (let i = 0; i < count; i++) {
    const mark = (i * 15485863) % count;
    const column = Math.floor(all.x[mark] * unit * all.width + view.originX * ratio);
    const row = Math.floor(view.originY * ratio - all.y[mark] * unit * all.height);
    if (column < -radius || column > width + radius || row < -radius || row > height + radius) {
      continue;
    }
    marks[inSight] = mark;
    x[inSight] = column;
    y[inSight++] = row;
  }
  const sprites = new Array<Sprite | undefined>(inSight);
  const spriteAt = (i: number): Sprite => {
    sprites[i] ??= spriteFor(glyphOf(channelValues, marks[i], radius, 0.7 * ratio));
    return sprites[i];
  };
  const side = channelValues.outline ? ratio * spotSide(inSight, view.width, view.height) : 0;
  // Spots are fixed to the data, so that the same rows stay drawn during a pan.
  const spotOf = (mark: number): number =>
    Math.floor((all.x[mark] * unit * all.width) / side) * 2 ** 16 +
    Math.floor((all.y[mark] * unit * all.height) / side);
  const spots = side ? Int32Array.from(marks.subarray(0, inSight), spotOf) : null;
  const drawn = spots ? onePerSpot(spots) : Array.from({ length: inSight }, (_, i) => i);
  const places = { marks, x, y, count: inSight, spots, drawn };
  return { channelValues, counts: all.counts, ...places, spriteAt, width, height, radius, ratio };
}

function densityOf(placed: Placed, passes: number): Density {
  const { marks, x, y, count, width, height, counts } = placed;
  const density = new Density(width, height, placed.ratio);
  for (let i = 0; i < count; i++) {
    const inSight = x[i] >= 0 && x[i] < width && y[i] >= 0 && y[i] < height;
    if (inSight) density.add(x[i], y[i], Math.max(counts?.[marks[i]] ?? 1, 1));
  }
  return density.smooth(passes);
}

/** Rows are opaque, so that each has the very colour that the legend gives its value. */
function dataImage(
  placed: Placed,
  theme: Theme,
  isRamp: boolean,
): { image: Uint8ClampedArray<ArrayBuffer>; crowding: Crowding } {
  const { channelValues, marks, x, y, drawn, spriteAt, width, height } = placed;
  const buffer = new FrameBuffer(width, height);
  const { depth } = channelValues;
  for (const i of depth ? drawn : []) {
    const offset = Math.round((depth?.[marks[i]] ?? 0) * (placed.radius + 1.5 * placed.ratio));
    buffer.strongest(spriteAt(i), x[i] + offset, y[i] + offset, theme.data, 0.2);
  }
  const density = densityOf(placed, isRamp ? CONTOUR_PASSES : 1);
  const color = colorOf(channelValues, theme, theme.data);
  const shade = shadesOf(theme.cloudRamp);
  const within = (at: number, size: number): number => Math.min(Math.max(at, 0), size - 1);
  for (const i of drawn) {
    const fill = channelValues.color
      ? color(marks[i])
      : shade(density.level(within(x[i], width), within(y[i], height)));
    buffer.over(spriteAt(i), x[i], y[i], fill, 1);
  }
  const ink = rgb(theme.colors.ink);
  const { image } = buffer;
  // Shades and lines across polygons would hide their shapes.
  if (channelValues.outline) return { image, crowding: placed.spots && "spots" };
  if (isRamp) return { image, crowding: outline(image, width, density, ink) ? "contours" : null };
  const isShaded = channelValues.color && deepen(image, width, density, ink);
  return { image, crowding: isShaded ? "shade" : null };
}

function litImage(
  placed: Placed,
  theme: Theme,
  opacity: ArrayLike<number>,
): Uint8ClampedArray<ArrayBuffer> {
  const { marks, x, y, spots, spriteAt } = placed;
  const buffer = new FrameBuffer(placed.width, placed.height);
  const color = colorOf(placed.channelValues, theme, theme.accent);
  // No crowd of other rows may take a selected row's spot.
  for (const i of spots ? onePerSpot(spots, (each) => opacity[marks[each]]) : placed.drawn) {
    const value = opacity[marks[i]];
    if (value) buffer.strongest(spriteAt(i), x[i], y[i], color(marks[i]), value / 255);
  }
  return buffer.image;
}

export interface GlyphLook {
  pixelRatio: number;
  showPoints: boolean;
  theme: Theme;
  opacity: ArrayLike<number> | null;
}

export class GlyphCloud {
  crowding: Crowding = null;
  private placed: Placed | null = null;
  private readonly place = whenChanged(place);

  private readonly paintData = whenChanged((placed: Placed, theme: Theme, isRamp: boolean) => {
    const { image, crowding } = dataImage(placed, theme, isRamp);
    paint(this.canvas("data"), placed, image);
    this.crowding = crowding;
  });

  private readonly paintLit = whenChanged(
    (placed: Placed, theme: Theme, opacity: ArrayLike<number> | null) =>
      paint(this.canvas("membership"), placed, opacity && litImage(placed, theme, opacity)),
  );

  constructor(private readonly plot: Plot) {}

  draw(marks: ScatterMarks, channelValues: ChannelValues, view: Viewport, look: GlyphLook): void {
    this.placed = this.place(marks, channelValues, view, look.pixelRatio);
    this.paintData(
      this.placed,
      look.theme,
      marks.keys.some((key) => key.legend.ramp),
    );
    this.paintLit(this.placed, look.theme, look.opacity);
    // Lit rows keep their colours, so the others must fade further than in a plain cloud.
    const faintness = look.opacity ? (channelValues.color ? 0.12 : 0.25) : 1;
    this.canvas("data").style.opacity = String(look.showPoints ? faintness : 0);
  }

  /** The mark near a point of the plot area, or -1. */
  markNear(atX: number, atY: number): number {
    if (!this.placed) return -1;
    const { marks, x, y, drawn, ratio, radius } = this.placed;
    let [best, least] = [-1, (radius + 4 * ratio) ** 2];
    for (const i of drawn) {
      const gap = (x[i] + 0.5 - atX * ratio) ** 2 + (y[i] + 0.5 - atY * ratio) ** 2;
      if (gap <= least) [best, least] = [marks[i], gap];
    }
    return best;
  }

  private canvas(layer: string): HTMLCanvasElement {
    return this.plot.area.querySelector(`canvas[data-layer="${layer}"]`) as HTMLCanvasElement;
  }
}
