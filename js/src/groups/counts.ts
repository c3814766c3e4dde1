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
const SHORT = 2;
/** Between a count and anything else. */
const GAP = 2;
/** A bare count keeps this share of its height from other arrows: on its own, and beside it. */
const CLEAR_ON = 0.25;
const CLEAR_BESIDE = 0.8;
/** A count that names its pair may be near so many other arrows. More would be hard to follow. */
const MAX_CROSSED = 2;
/** The side of a square at an arrow's end that no count may cover. */
const HEAD = 6;
/** Other arrows are looked for at so many points between two corners. */
const FINER = 4;

export interface Count extends Box {
  /** Whether it must name its pair of classes. */
  isNamed: boolean;
}

interface Candidate {
  box: Box;
  /** How far other arrows should be from it. */
  clearance: number;
}

/**
 * A box for each count, or null if it is left out. Earlier arrows choose first.
 *
 * A count stays inside the plot, and off the obstacles, the other counts and the earlier arrows. It
 * is bare only where no other arrow is near. Otherwise it has its size in `namedSizes`, and lies
 * where the fewest arrows are.
 */
export function placeCounts(
  curves: readonly Point[][],
  sizes: readonly Size[],
  namedSizes: readonly Size[],
  obstacles: readonly Box[],
  plot: Size,
): (Count | null)[] {
  const heads = curves.map((curve): Box => {
    const [x, y] = curve[N_CORNERS - 1];
    return { x, y, width: HEAD, height: HEAD };
  });
  const taken = [...obstacles, ...heads];
  const lines = curves.map(finer);
  const bestPlace = (arrow: number, size: Size, maxNear: number): Box | null => {
    let best: Box | null = null;
    let fewest = maxNear + 1;
    for (const { box, clearance } of candidates(curves[arrow], size)) {
      const padded = grown(box, GAP);
      if (!isWithin(box, plot) || taken.some((other) => collide(padded, other))) continue;
      const isUnder = (point: Box): boolean => collide(box, point);
      if (lines.slice(0, arrow).some((line) => line.some(isUnder))) continue;
      const around = grown(box, clearance);
      const isNear = (point: Box): boolean => collide(around, point);
      const near = lines.filter((line, other) => other !== arrow && line.some(isNear));
      if (near.length >= fewest) continue;
      best = box;
      fewest = near.length;
      if (fewest === 0) break;
    }
    return best;
  };
  return curves.map((_, arrow) => {
    const bare = bestPlace(arrow, sizes[arrow], 0);
    const box = bare ?? bestPlace(arrow, namedSizes[arrow], MAX_CROSSED);
    if (!box) return null;
    taken.push(box);
    return { ...box, isNamed: !bare };
  });
}

function grown(box: Box, margin: number): Box {
  return { ...box, width: box.width + 2 * margin, height: box.height + 2 * margin };
}

function candidates(curve: Point[], size: Size): Candidate[] {
  const [first, last] = [curve[0], curve[N_CORNERS - 1]];
  const isShort = Math.hypot(last[0] - first[0], last[1] - first[1]) < SHORT * size.width;
  return SIDES.slice(isShort ? 1 : 0).flatMap((side) =>
    STOPS.map((stop) => {
      const [dx, dy] = [0, 1].map((axis) => curve[stop + 1][axis] - curve[stop - 1][axis]);
      const length = Math.max(Math.hypot(dx, dy), 1e-9);
      const reach = (Math.abs(dy) * size.width + Math.abs(dx) * size.height) / length / 2;
      const aside = (side * reach) / length;
      const box = { x: curve[stop][0] - aside * dy, y: curve[stop][1] + aside * dx, ...size };
      return { box, clearance: (side ? CLEAR_BESIDE : CLEAR_ON) * size.height };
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
