/** Each cluster's centre line inside its band. */

import { svg } from "../core/dom";
import { counted, percent } from "../core/text";
import { categoryColor, css, type Theme } from "../core/theme";
import type { Fact } from "../core/tooltip";
import type { Bands } from "../scenes";
import { gapAt } from "./curves";
import { type Layout, yOf } from "./layout";

/** The width in pixels of a cluster's line: proportional to p(c), down to a hairline. */
export function lineWidth({ weight }: Bands, place: number): number {
  return Math.max((8 * weight[place]) / Math.max(...weight, 0.3), 1);
}

/** The pixel row at each axis, from left to right, of one of the bands' three lines. */
function rowsOf(layout: Layout, values: Float64Array, place: number): number[] {
  return layout.order.map((axis) => yOf(layout, axis, values[place * layout.order.length + axis]));
}

/** The upper and the lower edge. On a flipped axis, the upper is the low value. */
function edgesOf(layout: Layout, bands: Bands, place: number): [number[], number[]] {
  const [low, high] = [rowsOf(layout, bands.low, place), rowsOf(layout, bands.high, place)];
  return [low.map((y, i) => Math.min(y, high[i])), low.map((y, i) => Math.max(y, high[i]))];
}

export function bandFacts(bands: Bands, place: number, order: number[]): Fact[] {
  const { titles, texts } = bands.details;
  return [
    ["p(c)", `${percent(bands.weight[place])} (${counted(bands.count[place], "row")})`],
    ...order.map((axis): Fact => [titles[axis], texts[axis][place]]),
  ];
}

/** The band at a point whose centre line is nearest, and how far that line is. */
export function bandAt(
  layout: Layout,
  bands: Bands,
  [x, y]: [number, number],
  reach: number,
): { place: number; distance: number } | null {
  const found = gapAt(layout, x);
  if (!found) return null;
  const { gap, at } = found;
  const across = (rows: number[]): number => rows[gap] + (rows[gap + 1] - rows[gap]) * at;
  const hits = Array.from(bands.number, (_, place) => {
    const center = rowsOf(layout, bands.center, place);
    const slope = (center[gap + 1] - center[gap]) / layout.geometry.gap;
    const distance = Math.abs(across(center) - y) / Math.hypot(1, slope);
    const [upper, lower] = edgesOf(layout, bands, place).map(across);
    return { place, distance, hit: distance <= reach || (y >= upper && y <= lower) };
  });
  return hits.filter(({ hit }) => hit).sort((a, b) => a.distance - b.distance)[0] ?? null;
}

export class BandShapes {
  readonly areas = svg("g", { class: "perclust-bands" });
  readonly centers = svg("g", { class: "perclust-bands" });

  /** `active` clusters stand out; while any line is `lit`, the others recede. */
  draw(layout: Layout, bands: Bands | null, theme: Theme, active: number[], lit: boolean): void {
    const corners = (rows: number[]): string[] =>
      rows.map((y, i) => `${layout.x[layout.order[i]].toFixed(2)},${y.toFixed(2)}`);
    const [areas, centers]: SVGElement[][] = [[], []];
    if (bands) {
      const places = Array.from(bands.number.keys());
      // The more the bands overlap, the paler each is, so that their sum stays a tint.
      const spans = bands.high.reduce((sum, high, i) => sum + (high - bands.low[i] || 0), 0);
      const fill = Math.min(0.22, (0.24 * layout.order.length) / spans);
      const rank = (place: number): number =>
        Number(active.includes(bands.number[place])) - bands.weight[place] / 2;
      for (const place of places.sort((a, b) => rank(a) - rank(b))) {
        const cluster = bands.number[place];
        const color = css(categoryColor(theme, cluster));
        const look = active.includes(cluster) ? "active" : lit ? "faint" : "plain";
        const [upper, lower] = edgesOf(layout, bands, place).map(corners);
        const outline = `M${[...upper, ...lower.reverse()].join("L")}Z`;
        const paint = { fill: color, stroke: color, "fill-opacity": lit ? fill / 3 : fill };
        areas.push(svg("path", { "data-band": cluster, "data-look": look, d: outline, ...paint }));
        const d = `M${corners(rowsOf(layout, bands.center, place)).join("L")}`;
        const width = lineWidth(bands, place);
        centers.push(
          svg(
            "g",
            { class: "perclust-centre", "data-look": look },
            svg("path", { class: "perclust-casing", d, "stroke-width": width + 2 }),
            svg("path", { "data-centre": cluster, d, stroke: color, "stroke-width": width }),
          ),
        );
      }
    }
    this.areas.replaceChildren(...areas);
    this.centers.replaceChildren(...centers);
  }
}
