/** What is drawn over the discs: linked shares, outliers, true centres and the names of classes. */
import { svg } from "../core/dom";
import { textWidth } from "../core/text";
import type { Viewport } from "../core/viewport";
import { markRadius, pixelOf } from "../points/cloud";
import type { Disc } from "../points/discs";
import type { ClassLabel, LinkedSelection, OutlierMarks, ScatterMarks } from "../scenes";
import { rowRadius } from "./glyph-cloud";
import { circle, type Polygon, pathOf, wedgeOf } from "./glyphs";

const LINE_HEIGHT = 12;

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
  const radius = values
    ? rowRadius(values, x.length, view) + 2
    : Math.max(markRadius(x.length, view), 1.7);
  const placed = { ...marks, ...outliers };
  return Array.from(outliers.x, (_, i) =>
    outlierMark(...pixelOf(placed, i, view), radius, values != null),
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

/** In a small plot, a name that would cover an earlier one is left out. */
export function classNames(labels: ClassLabel[], discs: Disc[], view: Viewport): SVGElement[] {
  const width = textWidth(10, 600);
  const taken: { x: number; y: number; half: number }[] = [];
  return labels.flatMap(({ text, disc: place, side }) => {
    const disc = discs[place];
    if (disc.x < 0 || disc.x > view.width || disc.y < 0 || disc.y > view.height) return [];
    const half = width(text) / 2 + 1;
    const x = Math.min(Math.max(disc.x, half), view.width - half);
    const y = Math.min(
      Math.max(disc.y - side * (disc.radius + LINE_HEIGHT / 2), 6),
      view.height - 6,
    );
    const clashes = taken.some(
      (other) =>
        Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < LINE_HEIGHT - 1,
    );
    if (clashes) return [];
    taken.push({ x, y, half });
    return [svg("text", { class: "perclust-class-name", x, y: y + 3.5 }, text)];
  });
}
