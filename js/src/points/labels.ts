/** Places for the labels of discs, in pixels. views/export/labels.py has the same rules. */

export interface Size {
  width: number;
  height: number;
}

export interface Box extends Size {
  x: number;
  y: number;
}

interface Circle {
  x: number;
  y: number;
  radius: number;
}

/** Boxes are given by their middles. */
export function collide(a: Box, b: Box): boolean {
  return (
    2 * Math.abs(a.x - b.x) < a.width + b.width && 2 * Math.abs(a.y - b.y) < a.height + b.height
  );
}

export function isWithin({ x, y, width, height }: Box, plot: Size): boolean {
  return 2 * Math.min(x, plot.width - x) >= width && 2 * Math.min(y, plot.height - y) >= height;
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

export interface Label extends Box {
  /** Whether it needs a line to its disc. */
  isAway: boolean;
}

/** A label for each of the first discs, or null if it finds no room. Earlier ones choose first. */
export function placeLabels(
  discs: readonly Circle[],
  sizes: readonly Size[],
  plot: Size,
  maxSteps = MAX_STEPS,
): (Label | null)[] {
  const taken = squaresOn(discs, DISC_SIDE);
  const fits = (box: Box): boolean =>
    isWithin(box, plot) && !taken.some((other) => collide(box, other));
  return sizes.map(({ width, height }, i) => {
    const { x, y, radius } = discs[i];
    for (let step = 0; step < maxSteps; step++) {
      const reach = radius + 2 + step * STEP;
      const box = DIRECTIONS.map(([dx, dy]) => {
        return { x: x + dx * (reach + width / 2), y: y + dy * (reach + height / 2), width, height };
      }).find(fits);
      if (!box) continue;
      taken.push(box);
      return { ...box, isAway: step > 0 };
    }
    return null;
  });
}
