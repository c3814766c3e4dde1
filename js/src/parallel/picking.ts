/** What a click on a category or on the missing slot makes of an axis's brush. Needs no DOM. */

import { axisScale } from "../core/ticks";
import type { AxisMarks, Brush } from "../scenes";
import { blockAt, rangeOf } from "./brushes";
import type { Range } from "./scene";

/** The values of a discrete axis, from the low end. */
export function valuesOf({ axis, levels }: AxisMarks): number[] {
  return levels ? Array.from(levels.values) : axis.categories.map((_, code) => code);
}

/** The value at a height of a discrete axis that is so many pixels long; null between two. */
export function valueAt(marks: AxisMarks, height: number, pixels: number): number | null {
  if (!rangeOf(marks, [height, height], pixels)) return null;
  const { axis, levels } = marks;
  if (levels) return levels.values[blockAt(levels, height)];
  return Math.round(axisScale(axis).invert(height));
}

function holds([low, high]: Range, value: number): boolean {
  return (low == null || value >= low) && (high == null || value <= high);
}

export function chosenValues({ ranges }: Brush, values: number[]): number[] {
  return values.filter((value) => ranges.some((range) => holds(range, value)));
}

/** What is left of a range on both sides of a value. */
function around(range: Range, value: number, values: number[]): Range[] {
  if (!holds(range, value)) return [range];
  const held = values.filter((each) => holds(range, each));
  const sides = [held.filter((each) => each < value), held.filter((each) => each > value)];
  return sides.flatMap((side): Range[] => (side.length ? [[side[0], side[side.length - 1]]] : []));
}

/** The value alone, or with `add` the others too; again undoes. */
export function afterValueClick(
  brush: Brush,
  values: number[],
  value: number,
  add: boolean,
): Brush {
  const chosen = chosenValues(brush, values);
  const isChosen = chosen.includes(value);
  if (add && isChosen) {
    return { ...brush, ranges: brush.ranges.flatMap((range) => around(range, value, values)) };
  }
  if (add) return { ...brush, ranges: [...brush.ranges, [value, value]] };
  const isAlone = isChosen && chosen.length === 1 && !brush.missing;
  return { ...brush, ranges: isAlone ? [] : [[value, value]], missing: false };
}

/** The missing values alone, or with `add` the ranges too; again undoes. */
export function afterSlotClick(brush: Brush, add: boolean): Brush {
  if (add) return { ...brush, missing: !brush.missing };
  const isAlone = brush.missing && brush.ranges.length === 0;
  return { ...brush, ranges: [], missing: !isAlone };
}

/**
 * The value that a key adds. It skips one after the highest that is chosen, since neighbours
 * would join into one range, and the arrows could not move it alone.
 */
export function nextValue(brush: Brush, values: number[]): number | undefined {
  const chosen = new Set(chosenValues(brush, values));
  if (!chosen.size) return values[0];
  const highest = values.findLastIndex((value) => chosen.has(value));
  return values[highest + 2] ?? values.findLast((value) => !chosen.has(value));
}
