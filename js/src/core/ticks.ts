/** Where an axis has ticks, and what they say. */

import { format } from "d3-format";
import { scaleLinear, scaleLog, scaleSymlog, scaleUtc } from "d3-scale";
import type { AxisScene } from "../scenes";

export interface Tick {
  /** From 0 at the axis's low end to 1 at its high end. */
  at: number;
  label: string;
}

/** Maps values onto 0..1 along the axis; `invert` maps back. */
export function axisScale(axis: Pick<AxisScene, "scale" | "low" | "high" | "constant">): {
  (value: number): number;
  invert(at: number): number;
} {
  const domain = [axis.low, axis.high];
  if (axis.scale === "log") return scaleLog(domain, [0, 1]);
  if (axis.scale === "symlog") return scaleSymlog(domain, [0, 1]).constant(axis.constant);
  return scaleLinear(domain, [0, 1]);
}

/** About `count` ticks on the stretch of the axis from `from` to `to`. */
export function ticksOf(axis: AxisScene, from: number, to: number, count: number): Tick[] {
  const scale = axisScale(axis);
  const [low, high] = [scale.invert(from), scale.invert(to)].sort((a, b) => a - b);
  return labeledValues(axis, low, high, count).map(([value, label]) => ({
    at: scale(value),
    label,
  }));
}

/** A colour bar asks for these many ticks in turn, until it has at least the first. */
const RAMP_COUNTS = [3, 4, 5, 6];

/** A few round values along a colour bar. */
export function rampTicks(axis: AxisScene): Tick[] {
  const tries = RAMP_COUNTS.map((count) => ticksOf(axis, -1e-9, 1 + 1e-9, count));
  return tries.find((ticks) => ticks.length >= RAMP_COUNTS[0]) ?? tries[tries.length - 1];
}

function labeledValues(
  axis: AxisScene,
  low: number,
  high: number,
  count: number,
): [number, string][] {
  if (axis.kind === "category") {
    const all = axis.categories.map((name, code): [number, string] => [code, name]);
    return all.filter(([code]) => code >= low && code <= high);
  }
  if (axis.kind === "date") {
    const dates = scaleUtc().domain([low, high]);
    const label = dates.tickFormat();
    return dates.ticks(count).map((date) => [date.getTime(), label(date)]);
  }
  const powers = axis.scale === "linear" ? [] : roundPowers(axis, low, high, count);
  const isEven = powers.length < 3;
  const values = isEven ? scaleLinear().domain([low, high]).ticks(count) : powers;
  const labels = isEven ? numberLabels(values) : powerLabels(values);
  return values.map((value, i) => [value, labels[i]]);
}

/** Powers of ten within a range, with their doubles and fives where there is room. */
function roundPowers(axis: AxisScene, low: number, high: number, count: number): number[] {
  const log = axis.scale === "log";
  const first = Math.floor(Math.log10(log ? low : axis.constant) + 1e-9);
  const last = Math.ceil(Math.log10(Math.max(Math.abs(low), Math.abs(high))));
  const within = (multiples: number[], stride: number): number[] => {
    const sizes = [];
    for (let power = Math.ceil(first / stride) * stride; power <= last; power += stride) {
      sizes.push(...multiples.map((multiple) => Number(`${multiple}e${power}`)));
    }
    const all = log ? sizes : [...sizes.map((size) => -size).reverse(), 0, ...sizes];
    return all.filter((value) => value >= low && value <= high);
  };
  const fitting = [within([1, 2, 5], 1), within([1, 3], 1)].find((v) => v.length <= count + 2);
  return fitting ?? within([1], Math.ceil(within([1], 1).length / (count + 3)) || 1);
}

/** All with exponents, if any needs one. */
function powerLabels(values: number[]): string[] {
  const isPlain = values.every((v) => v === 0 || (Math.abs(v) >= 1e-4 && Math.abs(v) < 1e7));
  return values.map((value) => (isPlain ? numberLabels([value], 1e3)[0] : withExponent(value, 0)));
}

function withExponent(value: number, digits: number): string {
  return value ? format(`.${digits}~e`)(value).replace("e+", "e") : "0";
}

/** Labels with as many digits as tell evenly spaced values apart. Four digits are often a year. */
function numberLabels(values: number[], commasFrom = 1e4): string[] {
  const largest = Math.max(...values.map(Math.abs));
  const step = values.length > 1 ? Math.abs(values[1] - values[0]) : largest;
  if (!(largest > 0 && step > 0)) return values.map(String);
  const place = Math.floor(Math.log10(step) + 0.01);
  const digits = Math.min(Math.floor(Math.log10(largest) + 1e-9) - place, 16);
  if (largest < 1e-4 || largest >= 1e15 || (largest >= 1e7 && digits < 6)) {
    return values.map((value) => withExponent(value, digits));
  }
  return values.map(format(`${largest >= commasFrom ? "," : ""}.${Math.max(-place, 0)}f`));
}

/** The ticks that remain once those too near the one before are dropped. */
export function spaced(
  ticks: Tick[],
  pixels: (at: number) => number,
  room: (tick: Tick) => number,
): Tick[] {
  const kept: Tick[] = [];
  for (const tick of ticks) {
    const last = kept.at(-1);
    const gap = last ? Math.abs(pixels(tick.at) - pixels(last.at)) : Number.POSITIVE_INFINITY;
    if (!last || gap >= (room(tick) + room(last)) / 2) kept.push(tick);
  }
  return kept;
}
