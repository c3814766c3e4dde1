/** Each cluster as an outline, a ribbon, a centre line, and a bar at every axis. */

import { svg } from "../core/dom";
import { categoryColor, css, type Theme } from "../core/theme";
import type { Bands } from "../scenes";
import { edgesOf, lineWidth, rowsOf } from "./bands";
import { blockBox } from "./blocks";
import type { Layout } from "./layout";

/** The bars stand side by side within this many pixels to the right of an axis. */
export const BARS_ROOM = 32;
const NUMBER_HEIGHT = 11;
const MAX_BAR_STEP = 4.5;
/** Thinner bars than this cannot be told apart, so there are none. */
const LEAST_BAR_STEP = 2;

export interface BandLook {
  theme: Theme;
  /** These clusters stand out. While any line is `lit`, the others recede. */
  active: number[];
  lit: boolean;
  /** Colour shows something else, so the clusters go without it. */
  neutral: boolean;
}

/** The more the ribbons overlap, the paler each is, so that their sum stays a tint. */
function ribbonOpacity({ ribbon_low, ribbon_high }: Bands, nAxes: number): number {
  const spans = ribbon_high.reduce((sum, high, i) => sum + (high - ribbon_low[i] || 0), 0);
  return Math.min(0.26, (0.17 * nAxes) / spans);
}

function polyline(layout: Layout, rows: number[]): string[] {
  return rows.map((y, i) => `${layout.x[layout.order[i]].toFixed(2)},${y.toFixed(2)}`);
}

function polygon(layout: Layout, [upper, lower]: number[][]): string {
  return `M${[...polyline(layout, upper), ...polyline(layout, lower).reverse()].join("L")}Z`;
}

/** At a discrete axis, the cluster's piece of each block; at any other, its ribbon as a bar. */
function barsOf(layout: Layout, bands: Bands, place: number): SVGElement[] {
  const count = bands.number.length;
  const step = Math.min(Math.min(BARS_ROOM - 4, 0.36 * layout.geometry.gap) / count, MAX_BAR_STEP);
  const [upper, lower] = edgesOf(layout, { low: bands.ribbon_low, high: bands.ribbon_high }, place);
  return layout.order.flatMap((axis, i) => {
    const cuts = bands.parts[axis];
    if (!cuts) {
      const absent = Number.isNaN(bands.center[place * layout.order.length + axis]);
      if (absent || step < LEAST_BAR_STEP) return [];
      const box = { x: layout.x[axis] + 3 + place * step, y: upper[i] - 1, width: step - 0.5 };
      return [svg("rect", { class: "perclust-range", ...box, height: lower[i] - upper[i] + 2 })];
    }
    const pieces = [];
    for (let at = place; at < cuts.length; at += count + 1) {
      const box = blockBox(layout, axis, cuts[at], cuts[at + 1]);
      if (box.height > 0) pieces.push(svg("rect", { ...box, x: box.x + layout.x[axis] }));
    }
    return pieces;
  });
}

/** Without colours, each centre line is told by its number, at its right end. */
function numbersOf(layout: Layout, bands: Bands): SVGElement[] {
  const last = layout.order.length - 1;
  const ends = Array.from(bands.number, (cluster, place) => ({
    cluster,
    y: rowsOf(layout, bands.center, place)[last] + 4,
  }));
  let free = 0;
  return ends
    .sort((a, b) => a.y - b.y)
    .map(({ cluster, y }) => {
      const place = { x: layout.x[layout.order[last]] + 8, y: Math.max(y, free) };
      free = place.y + NUMBER_HEIGHT * layout.geometry.textScale;
      return svg("text", { class: "perclust-band-number", ...place }, String(cluster));
    });
}

export class BandShapes {
  readonly areas = svg("g", { class: "perclust-bands" });
  readonly centers = svg("g", { class: "perclust-bands" });
  readonly bars = svg("g", { class: "perclust-bands" });

  draw(layout: Layout, bands: Bands | null, look: BandLook): void {
    for (const group of [this.areas, this.centers, this.bars]) group.replaceChildren();
    if (!bands) return;
    const rank = (place: number): number =>
      Number(look.active.includes(bands.number[place])) - bands.weight[place] / 2;
    const places = Array.from(bands.number.keys()).sort((a, b) => rank(a) - rank(b));
    for (const place of places) this.drawCluster(layout, bands, place, look);
    if (look.neutral) this.bars.append(...numbersOf(layout, bands));
  }

  private drawCluster(layout: Layout, bands: Bands, place: number, look: BandLook): void {
    const { theme, active, lit, neutral } = look;
    const cluster = bands.number[place];
    const color = neutral ? theme.colors.muted : css(categoryColor(theme, cluster));
    const state = active.includes(cluster) ? "active" : lit || neutral ? "faint" : "plain";
    const outline = polygon(layout, edgesOf(layout, bands, place));
    const ribbon = { low: bands.ribbon_low, high: bands.ribbon_high };
    const opacity = ribbonOpacity(bands, layout.order.length);
    const filled = !neutral || state === "active";
    const edge = { d: outline, stroke: filled ? color : "none" };
    this.areas.append(svg("path", { "data-band": cluster, "data-look": state, ...edge }));
    if (filled) {
      const d = polygon(layout, edgesOf(layout, ribbon, place));
      const paint = { fill: color, "fill-opacity": state === "faint" ? opacity / 4 : opacity };
      this.areas.append(svg("path", { "data-ribbon": cluster, d, ...paint }));
    }
    const rows = rowsOf(layout, bands.center, place);
    const d = `M${polyline(layout, rows).join("L")}`;
    const width = lineWidth(bands, place);
    this.centers.append(
      svg(
        "g",
        { class: "perclust-centre", "data-look": state },
        svg("path", { class: "perclust-casing", d, "stroke-width": width + 1.5 }),
        svg("path", { "data-centre": cluster, d, stroke: color, "stroke-width": width }),
      ),
    );
    if (neutral) return;
    const bars = { class: "perclust-bars", "data-look": state, fill: color };
    this.bars.append(svg("g", bars, ...barsOf(layout, bands, place)));
  }
}
