/** What brushes hold, and how they change. Needs no DOM. */

import { axisScale } from "../core/ticks";
import type { AxisMarks, Brush, Levels } from "../scenes";
import { GAP, type Range, TOP } from "./scene";

/** A block is brushed from this many pixels away, so that a thin one can be hit. */
const BLOCK_REACH = 3;

/** Heights from 0 to 1 along an axis, the lower first. */
export type Span = [number, number];

/** Where a range is drawn. On a discrete axis, one that holds no value runs backwards. */
export function spanOf({ axis, levels }: AxisMarks, [low, high]: Range): Span {
  if (levels) {
    const first = levels.values.findIndex((value) => low == null || value >= low);
    const last = levels.values.findLastIndex((value) => high == null || value <= high);
    return [levels.low[first] ?? 2, levels.high[last] ?? -1];
  }
  const scale = axisScale(axis);
  const place = (value: number): number =>
    axis.scale === "log" && value <= 0 ? Number.NEGATIVE_INFINITY : scale(value);
  return [low == null ? -1 : place(low), high == null ? 2 : place(high)];
}

/** The longest of a day, an hour, a minute and a second that fits in these milliseconds. */
export function dateStep(pixel: number): number {
  return [86_400_000, 3_600_000, 60_000, 1000].find((each) => each <= pixel) ?? 1;
}

/** The range of a span in round values, within a pixel of it; null if it holds no category. */
export function rangeOf({ axis, levels }: AxisMarks, span: Span, pixels: number): Range | null {
  if (levels) {
    const slack = BLOCK_REACH / pixels;
    const first = levels.high.findIndex((high) => high + slack >= span[0]);
    const last = levels.low.findLastIndex((low) => low - slack <= span[1]);
    return first >= 0 && first <= last ? [levels.values[first], levels.values[last]] : null;
  }
  const { invert } = axisScale(axis);
  if (axis.kind === "category") {
    const slack = Math.min((5 * (axis.high - axis.low)) / pixels, 0.45);
    const low = Math.max(Math.ceil(invert(span[0]) - slack), 0);
    const high = Math.min(Math.floor(invert(span[1]) + slack), axis.categories.length - 1);
    return low <= high ? [low, high] : null;
  }
  const [low, high] = span.map((at) => {
    if (at <= 0 || at >= 1) return at <= 0 ? axis.low : axis.high;
    const pixel = Math.abs(invert(at + 1 / pixels) - invert(at));
    if (axis.kind === "date") {
      const step = dateStep(pixel);
      return Math.round(invert(at) / step) * step;
    }
    const power = Math.floor(Math.log10(pixel));
    if (!Number.isFinite(power)) return invert(at);
    const steps = Math.round(invert(at) / 10 ** power);
    return Math.abs(steps) < 1e15 ? Number(`${steps}e${power}`) : invert(at);
  });
  return [Math.min(low, high), Math.max(low, high)];
}

/** Ranges in order, with those joined that overlap or are no more than `touch` apart. */
export function merged(ranges: Range[], touch: number): Range[] {
  const [down, up] = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
  const joined: Range[] = [];
  for (const [low, high] of ranges.toSorted((a, b) => ((a[0] ?? down) < (b[0] ?? down) ? -1 : 1))) {
    const last = joined.at(-1);
    if (!last || (low ?? down) > (last[1] ?? up) + touch) joined.push([low, high]);
    else if ((high ?? up) > (last[1] ?? up)) last[1] = high;
  }
  return joined;
}

/** The range of the blocks from `first` to `last`, counted from the low end and kept on the axis. */
export function blockRange({ values }: Levels, first: number, last: number): Range {
  const at = (block: number): number => values[Math.min(Math.max(block, 0), values.length - 1)];
  return [at(first), at(Math.max(first, last))];
}

/** The first and the last block that a range holds. */
export function blocksIn({ values }: Levels, [low, high]: Range): [number, number] {
  return [
    values.filter((value) => low != null && value < low).length,
    values.findLastIndex((value) => high == null || value <= high),
  ];
}

/** The block nearest to a height. */
export function blockAt({ low, high }: Levels, height: number): number {
  return low.findLastIndex((start, i) => i === 0 || height >= (start + high[i - 1]) / 2);
}

export function brushOn(brushes: Brush[], axis: string): Brush {
  return brushes.find((brush) => brush.axis === axis) ?? { axis, ranges: [], missing: false };
}

/** The brushes with one axis's replaced; an empty one goes. */
export function withBrush(brushes: Brush[], brush: Brush): Brush[] {
  const place = brushes.findIndex(({ axis }) => axis === brush.axis);
  const all = place < 0 ? [...brushes, brush] : brushes.with(place, brush);
  return all.filter(({ ranges, missing }) => ranges.length > 0 || missing);
}

/** The lines that lie in every brush and have some opacity. */
export function rowsInside(
  axes: readonly AxisMarks[],
  brushes: Brush[],
  opacity: ArrayLike<number> | null,
): Uint32Array {
  const rows = new Uint32Array(axes[0].heights.length);
  let count = 0;
  for (let row = 0; row < rows.length; row++) if (!opacity || opacity[row]) rows[count++] = row;
  for (const brush of brushes) {
    const axis = axes.find(({ name }) => name === brush.axis);
    if (!axis) continue;
    const inside = new Uint8Array(GAP + 1);
    for (const range of brush.ranges) {
      const [low, high] = spanOf(axis, range).map((at) => Math.round(at * TOP));
      if (high >= 0) inside.fill(1, Math.max(low, 0), Math.min(high, TOP) + 1);
    }
    inside[GAP] = Number(brush.missing);
    const { heights } = axis;
    const before = count;
    count = 0;
    for (let i = 0; i < before; i++) if (inside[heights[rows[i]]]) rows[count++] = rows[i];
  }
  return rows.subarray(0, count);
}
