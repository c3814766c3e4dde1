/** The values written at a brush's ends. */

import { attributes } from "../core/dom";
import { FONT_SIZE, textWidth } from "../core/text";
import { axisScale } from "../core/ticks";
import type { AxisMarks } from "../scenes";
import { dateStep } from "./brushes";
import type { Layout } from "./layout";
import type { Range } from "./scene";

/** A number of up to so many digits was probably typed, and is shown in full. */
const MAX_TYPED_DIGITS = 5;

/** With no more digits than a pixel tells apart, but with all that stand before the point. */
function numberText(value: number, pixel: number): string {
  const typed = Number(value.toPrecision(MAX_TYPED_DIGITS));
  if (typed === value || !(pixel > 0 && Number.isFinite(pixel))) return String(typed);
  const power = Math.min(Math.floor(Math.log10(pixel)), 0);
  const digits = Math.floor(Math.log10(Math.abs(value))) - power + 1;
  return String(Number(value.toPrecision(Math.min(Math.max(digits, 1), 16))));
}

function dateText(moment: number): string {
  return new Date(moment)
    .toISOString()
    .replace(/T00:00:00.000Z|(:00)?.000Z|Z/, "")
    .replace("T", " ");
}

/** For an axis that is `pixels` long. An open end has no text. */
export function rangeText({ axis, levels }: AxisMarks, range: Range, pixels: number): string[] {
  const scale = axisScale(axis);
  return range.map((value) => {
    if (value == null) return "";
    if (axis.kind === "category") return axis.categories[value];
    const block = levels?.labels[levels.values.indexOf(value)];
    if (block) return block;
    const pixel = Math.abs(scale.invert(scale(value) + 1 / pixels) - value);
    if (axis.kind === "number") return numberText(value, pixel);
    // Only an axis's own ends are not round already.
    const step = value === axis.low || value === axis.high ? dateStep(pixel) : 1;
    return dateText(Math.floor(value / step) * step);
  });
}

/** Hide the ticks and counts that a brush's label would cover. `groups` are by axis number. */
export function clearBrushLabels(groups: Element[], { x, geometry }: Layout): void {
  const all = (selector: string): { text: Element; x: number; y: number }[] =>
    groups.flatMap((group, axis) =>
      Array.from(group.querySelectorAll(selector), (text) => ({
        text,
        x: x[axis] + Number(text.getAttribute("x")),
        y: Number(text.getAttribute("y")),
      })),
    );
  const ends = all(".perclust-brush-end:not(:empty)");
  const size = FONT_SIZE * geometry.textScale;
  const width = ends.length ? textWidth(size, 600) : () => 0;
  const sides = ({ text, x }: { text: Element; x: number }): number[] => {
    const length = width(text.textContent ?? "");
    return text.getAttribute("text-anchor") === "start" ? [x, x + length] : [x - length, x];
  };
  for (const label of all(".perclust-tick, .perclust-count")) {
    const isCovered = ends.some((end) => {
      if (Math.abs(end.y - label.y) > size) return false;
      const [left, right] = sides(label);
      const [from, to] = sides(end);
      return left < to && from < right;
    });
    attributes(label.text, { visibility: isCovered ? "hidden" : null });
  }
}
