/** What is drawn over the discs: linked shares, outliers and true centres. */
import { attributes, svg } from "../core/dom";
import type { Viewport } from "../core/viewport";
import { markRadius, pixelOf } from "../points/cloud";
import type { Disc } from "../points/discs";
import type { LinkedSelection, OutlierMarks, ScatterMarks } from "../scenes";
import { rowRadius } from "./glyph-cloud";
import { circle, type Polygon, pathOf, wedgeOf } from "./glyphs";

/** More rings than this are fainter, or they would bury what lies under them. */
const FEW_RINGS = 100;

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

/** A line from each lit disc that was moved aside to its cluster's centre. */
export function leaders(discs: Disc[], active: readonly number[]): SVGElement[] {
  return discs.flatMap(({ cluster, x, y, radius, center: [cx, cy] }) => {
    const length = Math.hypot(cx - x, cy - y);
    if (!active.includes(cluster) || length <= radius) return [];
    const start = `${x + ((cx - x) * radius) / length},${y + ((cy - y) * radius) / length}`;
    const d = `M${start}L${cx},${cy}m-3,0h6m-3,-3v6`;
    return [svg("path", { class: "perclust-leader", d })];
  });
}
