/** Places for the arrows' counts, in pixels. views/groups/counts.py has the same rules. */
import { type Box, clamp, collide, isWithin, nearestPoint, type Size } from "../points/labels";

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
/** A count that is further from its arrow gets a leader line. */
const MAX_LOOSE = 6;
/** A count at the end of a leader line tries so many directions, at these distances. */
const N_DIRECTIONS = 24;
const LEADER_LENGTHS = Array.from({ length: 20 }, (_, i) => 10 * (i + 1));
/** A leader would rather be so many pixels longer than have its count hide an arrow, or a box. */
const ARROW_COST = 60;
const BOX_COST = 1000;
/** The same for a box that the leader itself crosses. */
const CROSSING_COST = 50;

export interface Count extends Box {
  /** Whether it must name its pair of classes. */
  isNamed: boolean;
  /** If it lies away from its arrow, a line from the arrow to it. */
  leader?: [Point, Point];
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
 * where the fewest arrows are. If an arrow in `required` has no such place, it gets a leader line.
 */
export function placeCounts(
  curves: readonly Point[][],
  sizes: readonly Size[],
  namedSizes: readonly Size[],
  obstacles: readonly Box[],
  plot: Size,
  required: readonly number[] = [],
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
    if (box) {
      const leader = leaderTo(box, curves[arrow]);
      taken.push(box, ...(leader ? along(...leader) : []));
      return { ...box, isNamed: !bare, leader };
    }
    if (!required.includes(arrow)) return null;
    const isNamed = namedSizes[arrow].width <= plot.width;
    const size = (isNamed ? namedSizes : sizes)[arrow];
    const away = placeAway(curves[arrow], size, lines, taken, plot);
    if (!away) return null;
    taken.push(away.box, ...along(...away.leader));
    return { ...away.box, isNamed, leader: away.leader };
  });
}

/** The nearest and freest place for a count with a leader; null if its arrow is out of sight. */
function placeAway(
  curve: Point[],
  size: Size,
  lines: Box[][],
  taken: Box[],
  plot: Size,
): { box: Box; leader: [Point, Point] } | null {
  const anchor = STOPS.map((stop) => curve[stop]).find((point) => isWithin(dot(point), plot));
  if (!anchor) return null;
  const halves = [size.width / 2, size.height / 2];
  const sides = [plot.width, plot.height];
  let best = null;
  let least = Infinity;
  for (const length of LEADER_LENGTHS) {
    for (let step = 0; step < N_DIRECTIONS && length < least; step++) {
      const angle = (2 * Math.PI * step) / N_DIRECTIONS;
      const middle = [Math.cos(angle), Math.sin(angle)].map((share, axis) => {
        const wanted = anchor[axis] + share * (length + halves[axis]);
        return clamp(wanted, halves[axis], sides[axis] - halves[axis]);
      });
      const box = { x: middle[0], y: middle[1], ...size };
      const end = nearestIn(box, anchor);
      const padded = grown(box, GAP);
      const points = along(anchor, end);
      const cost =
        length +
        BOX_COST * taken.filter((other) => collide(padded, other)).length +
        ARROW_COST * lines.filter((line) => line.some((point) => collide(padded, point))).length +
        CROSSING_COST * taken.filter((other) => points.some((at) => collide(other, at))).length;
      if (cost >= least) continue;
      least = cost;
      best = { box, leader: [anchor, end] as [Point, Point] };
    }
  }
  return best;
}

/** Beside a slanting arrow, a wide count may not touch it. Then a line leads from its middle. */
function leaderTo(box: Box, curve: Point[]): [Point, Point] | undefined {
  const touches = (point: Point): boolean => {
    const [x, y] = nearestIn(box, point);
    return Math.hypot(x - point[0], y - point[1]) <= MAX_LOOSE;
  };
  return curve.some(touches) ? undefined : [curve[MIDDLE], nearestIn(box, curve[MIDDLE])];
}

function nearestIn(box: Box, point: Point): Point {
  const { x, y } = nearestPoint(box, dot(point));
  return [x, y];
}

function dot([x, y]: Point): Box {
  return { x, y, width: 0, height: 0 };
}

/** Points along a leader. */
function along(from: Point, to: Point): Box[] {
  return Array.from({ length: N_CORNERS }, (_, i) => {
    const share = i / (N_CORNERS - 1);
    return dot([from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]);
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
    return dot([at(0), at(1)]);
  });
}
