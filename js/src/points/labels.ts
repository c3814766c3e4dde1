/** Places for the labels of discs, in pixels. views/export/labels.py has the same rules. */

export interface Size {
  width: number;
  height: number;
}

export interface Box extends Size {
  x: number;
  y: number;
}

export interface Place {
  x: number;
  y: number;
}

export interface Circle extends Place {
  radius: number;
}

/** Boxes are given by their middles. */
export function collide(a: Box, b: Box): boolean {
  return (
    2 * Math.abs(a.x - b.x) < a.width + b.width && 2 * Math.abs(a.y - b.y) < a.height + b.height
  );
}

export function isWithin({ x, y, width, height }: Box, plot: Size): boolean {
  const spareX = 2 * Math.min(x, plot.width - x) - width;
  const spareY = 2 * Math.min(y, plot.height - y) - height;
  return Math.min(spareX, spareY) >= -1e-6;
}

/** A square on each disc, with sides of so many radii. */
export function squaresOn(discs: readonly Circle[], side: number): Box[] {
  return discs.map(({ x, y, radius }) => ({ x, y, width: side * radius, height: side * radius }));
}

/** The directions that a label tries, best first, in eighths of a turn clockwise from above. */
const DIRECTIONS = [0, 4, 2, 6, 1, 7, 3, 5, 0.5, 7.5, 1.5, 6.5, 2.5, 5.5, 3.5, 4.5].map(
  (eighths) => [Math.sin((Math.PI * eighths) / 4), -Math.cos((Math.PI * eighths) / 4)],
);
/** If it finds no room beside its disc, it moves away by this many pixels at a time, so often. */
const STEP = 9;
const MAX_STEPS = 24;
/** Of a disc, a label keeps clear of a square with sides of this many radii. */
const DISC_SIDE = 1.6;
/** In pixels, between a label and its disc. */
const GAP = 2;
/** Other discs are at least so many of a label's heights away: as a rule, and if it has a line. */
const CLEAR = 1;
const CLEAR_WITH_LINE = 0.5;

export interface Label extends Box {
  /** Whether it needs a line to its disc. */
  isAway: boolean;
}

/**
 * A label for each of the first discs, or null if it has no place. Earlier ones choose first.
 *
 * A label prefers a place beside its own disc and far from all others. If it has none and
 * `isOptional`, it needs a place with a clear line to its disc; otherwise any place will do.
 */
export function placeLabels(
  discs: readonly Circle[],
  sizes: readonly Size[],
  plot: Size,
  maxSteps = MAX_STEPS,
  isOptional = false,
): (Label | null)[] {
  const taken = squaresOn(discs, DISC_SIDE);
  const fits = (box: Box): boolean =>
    isWithin(box, plot) && !taken.some((other) => collide(box, other));
  return sizes.map(({ width, height }, i) => {
    const own = discs[i];
    const others = discs.filter((disc, other) => other !== i && disc.radius > 0);
    const keepsOff = (box: Box, gap: number): boolean =>
      others.every((disc) => gapBetween(box, disc) >= gap);
    const isClear = (box: Box): boolean =>
      keepsOff(box, Math.max(gapBetween(box, own), 0) + CLEAR * height);
    const hasClearLine = (box: Box): boolean =>
      gapBetween(box, own) >= STEP / 2 &&
      keepsOff(box, CLEAR_WITH_LINE * height) &&
      !others.some((disc) => crosses(own, nearestPoint(box, own), disc));
    for (let step = 0; step < maxSteps; step++) {
      const reach = own.radius + GAP + step * STEP;
      const free = DIRECTIONS.map(([dx, dy]) => {
        const x = clamp(own.x + dx * (reach + width / 2), width / 2, plot.width - width / 2);
        return { x, y: own.y + dy * (reach + height / 2), width, height };
      }).filter(fits);
      const box = free.find(step === 0 ? isClear : hasClearLine) ?? (isOptional ? null : free[0]);
      if (!box) continue;
      taken.push(box);
      return { ...box, isAway: step > 0 };
    }
    return null;
  });
}

/** Where a box is nearest to a place. */
export function nearestPoint({ x, y, width, height }: Box, to: Place): Place {
  return {
    x: clamp(to.x, x - width / 2, x + width / 2),
    y: clamp(to.y, y - height / 2, y + height / 2),
  };
}

/** The line from a disc's rim to a place; from its middle, if the disc covers the place. */
export function lineFrom(disc: Circle, to: Place): Record<"x1" | "y1" | "x2" | "y2", number> {
  const length = Math.hypot(to.x - disc.x, to.y - disc.y);
  const share = length > disc.radius ? disc.radius / length : 0;
  const x1 = disc.x + share * (to.x - disc.x);
  const y1 = disc.y + share * (to.y - disc.y);
  return { x1, y1, x2: to.x, y2: to.y };
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

function gapBetween(box: Box, disc: Circle): number {
  const { x, y } = nearestPoint(box, disc);
  return Math.hypot(x - disc.x, y - disc.y) - disc.radius;
}

function crosses(start: Place, end: Place, disc: Circle): boolean {
  const wayX = end.x - start.x;
  const wayY = end.y - start.y;
  const x = disc.x - start.x;
  const y = disc.y - start.y;
  const share = clamp((x * wayX + y * wayY) / Math.max(wayX ** 2 + wayY ** 2, 1e-9), 0, 1);
  return Math.hypot(share * wayX - x, share * wayY - y) < disc.radius;
}
