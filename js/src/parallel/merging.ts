/** Straight lines that run together, as fewer heavier ones. chart_raster.py has the same rule. */

/** Between two axes, lines are merged until no more than this many are left. */
const MAX_DISTINCT = 12_000;

export interface Merged {
  /** The place among the lines of each one that stays. */
  kept: Uint32Array;
  inks: Float64Array;
}

/** The first line of a cell stands for it, so a lone one stays where it is. Ends are in pixels. */
export function merged(
  from: Float32Array,
  to: Float32Array,
  inks: Float64Array,
  height: number,
): Merged {
  const channels = inks.length / from.length;
  const groups = new Uint32Array(from.length);
  let kept: number[];
  let side = 1;
  do {
    const across = Math.ceil(height / side) + 1;
    const groupOf = new Int32Array(across * across).fill(-1);
    kept = [];
    for (let i = 0; i < from.length; i++) {
      const cell = Math.floor(from[i] / side) * across + Math.floor(to[i] / side);
      if (groupOf[cell] < 0) groupOf[cell] = kept.push(i) - 1;
      groups[i] = groupOf[cell];
    }
    side *= Math.max(Math.sqrt(kept.length / MAX_DISTINCT), 1.2);
  } while (kept.length > MAX_DISTINCT);
  const sums = new Float64Array(kept.length * channels);
  for (let i = 0; i < from.length; i++) {
    for (let c = 0; c < channels; c++) sums[groups[i] * channels + c] += inks[i * channels + c];
  }
  return { kept: Uint32Array.from(kept), inks: sums };
}
