/** The clusters' names beside their discs, and the ties between clusters that overlap. */

import { svg } from "../core/dom";
import { shortened, textWidth } from "../core/text";
import type { Viewport } from "../core/viewport";
import type { Disc } from "../points/discs";
import type { GroupScene } from "../scenes";
import { type Box, besideDisc } from "./thinning";

/** More bare numbers than this would only clutter the map. */
const MAX_NUMBERS = 30;

/** Large clusters choose first; a name with no free place is left to the tooltip. */
export function nameLabels(scene: GroupScene, discs: Disc[], view: Viewport): SVGElement[] {
  const inSight = discs.filter(({ x, y }) => x > 0 && x < view.width && y > 0 && y < view.height);
  if (!scene.named && inSight.length > MAX_NUMBERS) return [];
  const measure = textWidth(12, 600);
  const taken: Box[] = inSight.map(({ x, y, radius }) => {
    return { x, y, width: 1.6 * radius, height: 1.6 * radius };
  });
  return inSight
    .toSorted((a, b) => b.radius - a.radius)
    .flatMap((disc) => {
      const text = shortened(scene.names[disc.cluster], Math.min(130, view.width / 3), measure);
      const box = besideDisc(disc, { width: measure(text) + 2, height: 14 }, view, taken);
      if (!box) return [];
      taken.push(box);
      return [svg("text", { class: "perclust-name", x: box.x, y: box.y + 4 }, text)];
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
