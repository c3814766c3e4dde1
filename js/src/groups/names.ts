/** The clusters' names beside their discs, and the ties between clusters that overlap. */

import { svg } from "../core/dom";
import { shortened, textWidth } from "../core/text";
import type { Viewport } from "../core/viewport";
import type { Disc } from "../points/discs";
import { type Box, placeLabels } from "../points/labels";
import type { GroupScene } from "../scenes";

/** More bare numbers than this would only clutter the map. */
const MAX_NUMBERS = 60;

export interface NameLabels {
  elements: SVGElement[];
  /** The room that the names take. */
  boxes: Box[];
}

/** Large clusters choose first. A name with no room beside its disc gets a line to it. */
export function nameLabels(scene: GroupScene, discs: Disc[], view: Viewport): NameLabels {
  const inSight = discs
    .filter(({ x, y }) => x > 0 && x < view.width && y > 0 && y < view.height)
    .sort((a, b) => b.radius - a.radius);
  if (!scene.named && inSight.length > MAX_NUMBERS) return { elements: [], boxes: [] };
  const { textScale } = view;
  const measure = textWidth(12 * textScale, 600);
  const room = Math.min(130 * textScale, view.width / 3);
  const texts = inSight.map((disc) => shortened(scene.names[disc.cluster], room, measure));
  const sizes = texts.map((text) => ({ width: measure(text) + 2, height: 14 * textScale }));
  const leaders: SVGElement[] = [];
  const boxes: Box[] = [];
  // Beside its disc, a name could hide the head of an arrow.
  const isInside = (i: number): boolean =>
    scene.errors != null && sizes[i].width <= 2 * inSight[i].radius;
  const outside = sizes.map((size, i) => (isInside(i) ? { width: 0, height: 0 } : size));
  const names = placeLabels(inSight, outside, view).flatMap((beside, i) => {
    const label = isInside(i) ? { ...inSight[i], isAway: false } : beside;
    if (!label) return [];
    boxes.push({ x: label.x, y: label.y, ...sizes[i] });
    const { x, y } = inSight[i];
    const ends = { x1: x, y1: y, x2: label.x, y2: label.y };
    if (label.isAway) leaders.push(svg("line", { class: "perclust-leader", ...ends }));
    const place = { x: label.x, y: label.y + 4 * textScale, "data-name-of": inSight[i].cluster };
    return [svg("text", { class: "perclust-name", ...place }, texts[i])];
  });
  return { elements: [...leaders, ...names], boxes };
}

/** A line between each two clusters that are confused most. */
export function confusionLines(scene: GroupScene, discs: Disc[]): SVGElement[] {
  return scene.confused.flatMap((pair) => {
    const [a, b] = pair.map((cluster) => discs.find((disc) => disc.cluster === cluster));
    if (!a || !b) return [];
    return [svg("line", { class: "perclust-confused", x1: a.x, y1: a.y, x2: b.x, y2: b.y })];
  });
}

/** A dashed ring round each pair. */
export function overlapRings(scene: GroupScene, discs: Disc[]): SVGElement[] {
  const byNumber = new Map(discs.map((disc) => [disc.cluster, disc]));
  return scene.overlaps.flatMap((pair) => {
    const [a, b] = pair.map((cluster) => byNumber.get(cluster));
    if (!a || !b) return [];
    const r = Math.max(a.radius, b.radius) + 4;
    const width = Math.hypot(b.x - a.x, b.y - a.y) + 2 * r;
    const angle = (Math.atan2(b.y - a.y, b.x - a.x) * 180) / Math.PI;
    const transform = `translate(${a.x},${a.y}) rotate(${angle})`;
    const shape = { x: -r, y: -r, width, height: 2 * r, rx: r, transform };
    return [svg("rect", { class: "perclust-overlap", ...shape })];
  });
}
