/** Centroids drawn with the same channels as the rows. The discs stay, as what is pressed. */

import { attributes, svg } from "../core/dom";
import { css, THEME, type Theme } from "../core/theme";
import type { Viewport } from "../core/viewport";
import { type Disc, unitRadius } from "../points/discs";
import type { Centroids, ChannelValues } from "../scenes";
import { colorOf, isSized } from "./channel-values";
import { type Glyph, glyphOf, pathOf, polygonsOf, reachOf } from "./glyphs";

export type CentroidStyle = "area" | "ring" | "plain";

/** How centroids are measured out, in pixels. */
export interface Sizing {
  style: CentroidStyle;
  /** The radius of a disc, or of a ring's area, at p(c) = 1. */
  unit: number;
  /** The radius of the largest glyph, where that does not show p(c). */
  largest: number;
}

/** How far down and to the right the shadow of the nearest centroid falls. */
export const LONGEST_SHADOW = THEME.longest_shadow;
const RING_GAP = THEME.ring_gap;

export function sizingOf(
  centroids: Centroids,
  channelValues: ChannelValues,
  asked: CentroidStyle,
  view: Viewport,
): Sizing {
  const style = asked === "area" && isSized(channelValues) ? "ring" : asked;
  // Needles and corners reach beyond a disc of the same area.
  const unit =
    unitRadius(centroids, view) * (channelValues.tilt ? 0.6 : channelValues.shape ? 0.8 : 1);
  const widest = unitRadius(centroids, view) * Math.sqrt(Math.max(...centroids.weight));
  const [share, least, most] = channelValues.ellipse
    ? [1.1, 12, 22]
    : channelValues.size
      ? [0.65, 9, 15]
      : [0.4, 4, 8];
  const largest = Math.min(Math.max(share * widest, least), most);
  return { style, unit: style === "ring" ? 0.8 * unit : unit, largest };
}

/** A ring round a hole, with the area of a disc of the given radius. */
export function ringOf(hole: number, radius: number): { ring: SVGElement; outer: number } {
  const outer = Math.hypot(hole, radius);
  const band = { class: "perclust-ring", r: (hole + outer) / 2, "stroke-width": outer - hole };
  return { ring: svg("circle", band), outer };
}

/** A glyph at the origin, over its shadow if it has a depth. */
export function glyphParts(glyph: Glyph, depth: number | undefined): SVGElement[] {
  const d = pathOf(polygonsOf(glyph));
  const body = svg("path", { class: "perclust-glyph", d });
  if (depth === undefined) return [body];
  const offset = (depth * LONGEST_SHADOW).toFixed(2);
  const transform = `translate(${offset},${offset})`;
  return [svg("path", { class: "perclust-shadow", d, transform }), body];
}

export class CentroidGlyphs {
  readonly group = svg("g", { class: "perclust-glyphs", "aria-hidden": true });
  private elements = new Map<number, SVGGElement>();
  private view: Viewport | null = null;

  /** Draw a glyph under each disc, and fit the disc round it. */
  draw(
    discs: Disc[],
    weights: Float64Array,
    channelValues: ChannelValues,
    sizing: Sizing,
    view: Viewport,
    theme: Theme,
  ): void {
    this.group.classList.toggle("perclust-transition", view === this.view);
    this.view = view;
    const color = colorOf(channelValues, theme, theme.summary);
    const before = this.elements;
    this.elements = new Map();
    // Small ones go on top.
    const order = [...discs.keys()].sort((a, b) => weights[b] - weights[a]);
    for (const i of order) {
      const disc = discs[i];
      const radius = sizing.unit * Math.sqrt(weights[i]);
      const glyph = glyphOf(
        channelValues,
        i,
        sizing.style === "area" ? radius : sizing.largest,
        1.5,
      );
      const parts = glyphParts(glyph, channelValues.depth?.[i]);
      disc.radius = reachOf(polygonsOf(glyph).slice(0, 1)) + RING_GAP;
      if (sizing.style === "ring") {
        const { ring, outer } = ringOf(disc.radius, radius);
        parts.unshift(svg("circle", { class: "perclust-backing", r: outer + 0.75 }), ring);
        disc.radius = outer;
      }
      attributes(disc.element, { r: disc.radius });
      const element = before.get(disc.cluster) ?? this.group.appendChild(svg("g"));
      before.delete(disc.cluster);
      this.elements.set(disc.cluster, element);
      attributes(element, {
        "data-glyph": disc.cluster,
        transform: `translate(${disc.x},${disc.y})`,
      });
      element.style.transform = `translate(${disc.x}px,${disc.y}px)`;
      element.style.setProperty("--perclust-color", css(color(i)));
      element.replaceChildren(...parts);
    }
    for (const element of before.values()) element.remove();
    this.uncover(order.map((i) => discs[i]));
  }

  /** Mark the glyphs of the clusters that are lit. */
  light(active: readonly number[], dimmed: boolean): void {
    this.group.classList.toggle("perclust-lit", dimmed);
    for (const [cluster, element] of this.elements) {
      element.classList.toggle("perclust-dimmed", dimmed && !active.includes(cluster));
    }
  }

  clear(): void {
    this.elements.clear();
    this.group.replaceChildren();
  }

  /** Moving an element cuts its transition short, so raise only those that a larger one hides. */
  private uncover(heaviestFirst: Disc[]): void {
    const glyph = (disc: Disc): SVGGElement => this.elements.get(disc.cluster) as SVGGElement;
    heaviestFirst.forEach((disc, rank) => {
      const hides = (larger: Disc): boolean =>
        Math.hypot(larger.x - disc.x, larger.y - disc.y) < larger.radius + disc.radius &&
        (glyph(disc).compareDocumentPosition(glyph(larger)) & Node.DOCUMENT_POSITION_FOLLOWING) > 0;
      if (heaviestFirst.slice(0, rank).some(hides)) this.group.append(glyph(disc));
    });
  }
}
