/** Places for the arrows' counts, in pixels. views/groups/counts.py has the same rules. */
import { type Box, collide, isWithin, type Size } from "../points/labels";

export type Point = [number, number];

/** An arrow is given as this many points, evenly along it. */
export const N_CORNERS = 25;
const MIDDLE = (N_CORNERS - 1) / 2;
/** The points that a count tries, from the middle outwards. The ends are left to the arrowheads. */
const STOPS = Array.from({ length: N_CORNERS - 6 }, (_, i) => i + 3).sort(
  (a, b) => Math.abs(a - MIDDLE) - Math.abs(b - MIDDLE),
);
/** A count lies on its arrow, or else touches its outer or its inner side. */
const SIDES = [0, 1, -1];
/** An arrow shorter than so many times its count's width would be hidden by it. */
const SHORT = 2.5;
/** Between a count and anything else. */
const GAP = 2;
/** Other arrows are looked for at so many points between two corners. */
const FINER = 4;

/**
 * A box for each count, or null where there is no room. Earlier arrows choose first.
 *
 * A count stays inside the plot, and off the other counts and the obstacles. Of such places it
 * takes the first that the fewest other arrows cross.
 */
export function placeCounts(
  curves: readonly Point[][],
  sizes: readonly Size[],
  obstacles: readonly Box[],
  plot: Size,
): (Box | null)[] {
  const taken = [...obstacles];
  const lines = curves.map(finer);
  return curves.map((curve, arrow) => {
    let best: Box | null = null;
    let fewest = Infinity;
    for (const box of candidates(curve, sizes[arrow])) {
      const padded = { ...box, width: box.width + 2 * GAP, height: box.height + 2 * GAP };
      if (!isWithin(box, plot) || taken.some((other) => collide(padded, other))) continue;
      const isUnder = (point: Box): boolean => collide(padded, point);
      const crossing = lines.filter((line, other) => other !== arrow && line.some(isUnder));
      if (crossing.length >= fewest) continue;
      best = box;
      fewest = crossing.length;
      if (fewest === 0) break;
    }
    if (best) taken.push(best);
    return best;
  });
}

function candidates(curve: Point[], size: Size): Box[] {
  const [first, last] = [curve[0], curve[N_CORNERS - 1]];
  const isShort = Math.hypot(last[0] - first[0], last[1] - first[1]) < SHORT * size.width;
  return SIDES.slice(isShort ? 1 : 0).flatMap((side) =>
    STOPS.map((stop) => {
      const [dx, dy] = [0, 1].map((axis) => curve[stop + 1][axis] - curve[stop - 1][axis]);
      const length = Math.max(Math.hypot(dx, dy), 1e-9);
      const reach = (Math.abs(dy) * size.width + Math.abs(dx) * size.height) / length / 2 + GAP;
      const aside = (side * reach) / length;
      return { x: curve[stop][0] - aside * dy, y: curve[stop][1] + aside * dx, ...size };
    }),
  );
}

/** Points along a curve, as boxes with no size. */
function finer(curve: Point[]): Box[] {
  return Array.from({ length: (N_CORNERS - 1) * FINER }, (_, i) => {
    const corner = Math.floor(i / FINER);
    const share = i / FINER - corner;
    const at = (axis: number): number =>
      (1 - share) * curve[corner][axis] + share * curve[corner + 1][axis];
    return { x: at(0), y: at(1), width: 0, height: 0 };
  });
}
