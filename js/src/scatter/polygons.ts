/** Which rows get a designer's polygon, and how large. views/scatter/chart.py has the same rules. */

/** A polygon has this many times a dot's radius, and at least this many CSS pixels. */
const OVER_DOT = 2.5;
const LEAST_RADIUS = 5.5;
/** In a small plot it is at most this share of the side, or it would rival the centroids. */
const MAX_SHARE = 1 / 64;
/** A plot draws every row's polygon while each has this many square CSS pixels to itself. */
const ROOM = 480 ** 2 / 2000;
/** In a crowd, a plot has at most so many spots, each with one polygon. */
const MAX_SPOTS = 4000;

export function polygonRadius(dotRadius: number, plotSide: number): number {
  return Math.max(Math.min(OVER_DOT * dotRadius, MAX_SHARE * plotSide), LEAST_RADIUS);
}

/** The side of a spot in CSS pixels; or 0 if there is room for all of the rows in sight. */
export function spotSide(count: number, width: number, height: number): number {
  if (count <= Math.min((width * height) / ROOM, MAX_SPOTS)) return 0;
  return Math.max(2 * LEAST_RADIUS, Math.sqrt((width * height) / MAX_SPOTS));
}

/** For each spot, the first of its marks; or with a `strength`, its strongest, if that has any. */
export function onePerSpot(spots: Int32Array, strength?: (mark: number) => number): number[] {
  const best = new Map<number, number>();
  spots.forEach((spot, mark) => {
    const held = best.get(spot);
    const isBetter = strength ? strength(mark) > (held == null ? 0 : strength(held)) : held == null;
    if (isBetter) best.set(spot, mark);
  });
  return [...best.values()];
}
