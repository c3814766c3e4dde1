/** Centroids drawn with the same channels as the rows. The discs stay, as what is pressed. */

import { attributes, svg } from "../core/dom";
import { css, type Rgb, THEME, type Theme } from "../core/theme";
import type { Viewport } from "../core/viewport";
import { type Disc, discScale } from "../points/discs";
import type { ScatterScene, Slices } from "../scenes";
import { colorOf, PLAIN } from "./channel-values";
import { type Glyph, glyphOf, pathOf, polygonsOf, wedgeOf } from "./glyphs";

/** How far down and to the right the shadow of the nearest centroid falls. */
export const LONGEST_SHADOW = THEME.longest_shadow;

/** A slice's colour, as a place in the palette, and its share of the disc. */
export type Slice = { color: number; share: number };

/** Each disc's slices, clockwise from the top. */
export function slicesByDisc(slices: Slices | null, count: number): Slice[][] {
  const found = Array.from({ length: count }, (): Slice[] => []);
  slices?.disc.forEach((disc, i) => {
    found[disc].push({ color: slices.color[i], share: slices.share[i] });
  });
  return found;
}

function pie(glyph: Glyph, slices: Slice[], fill: (code: number) => Rgb): SVGElement[] {
  const [outline] = polygonsOf(glyph);
  let start = 0;
  return slices.map(({ color, share }) => {
    const d = pathOf([wedgeOf(outline, start, start + share)]);
    start += share;
    return svg("path", { class: "perclust-slice", d, fill: css(fill(color)) });
  });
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
  const body = svg("path", {
    class: `perclust-glyph${glyph.outline ? " perclust-polygon" : ""}`,
    d,
  });
  if (depth === undefined) return [body];
  const offset = (depth * LONGEST_SHADOW).toFixed(2);
  const transform = `translate(${offset},${offset})`;
  return [svg("path", { class: "perclust-shadow", d, transform }), body];
}

export class CentroidGlyphs {
  readonly group = svg("g", { class: "perclust-glyphs", "aria-hidden": true });
  private elements = new Map<number, SVGGElement>();

  /** Draw a glyph under each disc. */
  draw(discs: Disc[], scene: ScatterScene, view: Viewport, theme: Theme, glides: boolean): void {
    this.group.classList.toggle("perclust-transition", glides);
    const { layout } = scene;
    const values = scene.channel_values ?? PLAIN;
    const scale = discScale(view);
    const color = colorOf(values, theme, theme.summary);
    const slices = slicesByDisc(scene.slices, discs.length);
    this.group.classList.toggle("perclust-colored", values.color != null);
    const before = this.elements;
    this.elements = new Map();
    for (const [i, disc] of discs.entries()) {
      const glyph = { ...glyphOf(values, i, 1, 0), radius: scale * layout.body[i] };
      const parts = glyphParts(glyph, values.depth?.[i]);
      const isMixed = slices[i].length > 1;
      const sliced = (whole: Glyph): SVGElement[] =>
        pie(whole, slices[i], (code) => color(i, code));
      if (isMixed && !glyph.outline) parts.push(...sliced(glyph));
      else if (isMixed) {
        // A designer's polygon cannot be cut into slices, so the ring is.
        const r = scale * (layout.style === "ring" ? layout.hole[i] : layout.body[i]);
        const ring = sliced(glyphOf(PLAIN, 0, disc.radius, 0));
        parts.unshift(...ring, svg("circle", { class: "perclust-hub", r }));
      }
      if (layout.style === "ring") {
        const area = scale * layout.unit * Math.sqrt(scene.centroids.weight[i]);
        parts.unshift(ringOf(scale * layout.hole[i], area).ring);
      }
      // Rows have the same colours, so a centroid needs a margin to stand out from them.
      if (layout.style === "ring" || values.color) {
        parts.unshift(svg("circle", { class: "perclust-backing", r: disc.radius }));
      }
      const element = before.get(disc.cluster) ?? this.group.appendChild(svg("g"));
      before.delete(disc.cluster);
      this.elements.set(disc.cluster, element);
      attributes(element, {
        "data-glyph": disc.cluster,
        transform: `translate(${disc.x},${disc.y})`,
      });
      element.style.transform = `translate(${disc.x}px,${disc.y}px)`;
      // One group's part of a cluster may be all of another class than the centre's.
      const fill = slices[i].length === 1 ? color(i, slices[i][0].color) : color(i);
      element.style.setProperty("--perclust-color", css(fill));
      element.replaceChildren(...parts);
    }
    for (const element of before.values()) element.remove();
  }

  /** Where glyphs may overlap, the small ones go on top. */
  stack(discs: Disc[]): void {
    for (const { cluster } of discs.toSorted((a, b) => b.radius - a.radius)) {
      this.group.append(this.elements.get(cluster) ?? "");
    }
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
}
