/** What is drawn over the discs: linked shares, outliers and true centres. */
import { attributes, svg } from "../core/dom";
import type { Viewport } from "../core/viewport";
import { markRadius, pixelOf } from "../points/cloud";
import type { Disc } from "../points/discs";
import { type Circle, lineFrom, type Place } from "../points/labels";
import type { LinkedSelection, OutlierMarks, ScatterMarks } from "../scenes";
import { rowRadius } from "./glyph-cloud";
import { circle, type Polygon, pathOf, wedgeOf } from "./glyphs";

/** More rings than this are fainter, or they would bury what lies under them. */
const FEW_RINGS = 100;
/** In pixels, the radius of the dot at a moved disc's true centre. */
const CENTER_DOT = 2;
/** A panel may have next to none of a cluster. Below this radius in pixels its disc gets no line. */
const LEAST_SEEN = 1;

/** A slice of a disc at the origin, clockwise from the top. */
export function shareOf(radius: number, share: number): SVGElement {
  const outline: Polygon = circle().map(([x, y]) => [x * radius, y * radius]);
  return svg("path", { class: "perclust-linked-share", d: pathOf([wedgeOf(outline, 0, share)]) });
}

/** Each disc, filled as far as another view has selected its rows. */
export function linkedShares(discs: Disc[], linked: LinkedSelection | null): SVGElement[] {
  return discs.flatMap(({ cluster, x, y, radius }, i) => {
    if (!linked?.shares[i]) return [];
    const place = { "data-share-of": cluster, transform: `translate(${x},${y})` };
    const rest = { class: "perclust-unselected", r: radius, opacity: linked.backing[i] };
    return [svg("g", place, svg("circle", rest), shareOf(radius, linked.shares[i]))];
  });
}

/** Rings round polygons would be so wide that they hid the picture. */
export function ringsOutliers({ channel_values: values }: ScatterMarks): boolean {
  return values != null && values.outline == null;
}

/** A dot; or a ring, round a row whose own look carries data. */
export function outlierMark(cx: number, cy: number, r: number, isRing: boolean): SVGElement {
  return svg("circle", { class: isRing ? "perclust-outlier-ring" : "perclust-outlier", cx, cy, r });
}

export function outlierMarks(
  marks: ScatterMarks,
  outliers: OutlierMarks,
  view: Viewport,
): SVGElement[] {
  const { channel_values: values, x } = marks;
  const isRing = ringsOutliers(marks);
  const radius =
    values && isRing
      ? rowRadius(values, x.length, view) + 2
      : Math.max(markRadius(x.length, view), 1.7);
  const placed = { ...marks, ...outliers };
  const opacity = isRing && outliers.x.length > FEW_RINGS ? 0.4 : null;
  return Array.from(outliers.x, (_, i) =>
    attributes(outlierMark(...pixelOf(placed, i, view), radius, isRing), { opacity }),
  );
}

/** A thin line from a disc. Its pale edge shows it over rows and over other discs. */
export function leader(disc: Circle, to: Place): SVGElement {
  const ends = lineFrom(disc, to);
  const halo = svg("line", { class: "perclust-halo", ...ends });
  return svg("g", { class: "perclust-disc-leader" }, halo, svg("line", ends));
}

export function trueCenterMark(disc: Circle, x: number, y: number): SVGElement {
  const dot = svg("circle", { class: "perclust-true-center", cx: x, cy: y, r: CENTER_DOT });
  return svg("g", {}, leader(disc, { x, y }), dot);
}

/** For each disc that was moved aside. views/scatter/chart_lines.py draws the same. */
export function trueCenters(discs: Disc[], moved: Uint32Array): SVGElement[] {
  return Array.from(moved, (i) => discs[i])
    .filter((disc) => disc.radius >= LEAST_SEEN)
    .map((disc) =>
      attributes(trueCenterMark(disc, ...disc.center), { "data-center-of": disc.cluster }),
    );
}
