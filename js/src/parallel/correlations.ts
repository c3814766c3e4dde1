/** Each gap's rank correlation, written between the tops of its two axes. */

import { svg } from "../core/dom";
import { counted, textWidth } from "../core/text";
import type { ParallelMarks } from "../scenes";
import type { Layout } from "./layout";

/** From this size on, a correlation is written in bold. */
const STRONG = 0.5;
/** The flip buttons take this much of a gap. */
const BUTTONS = 20;
const FLIP_NOTE = "one axis is flipped, so the lines show the opposite sign";

export interface GapCorrelation {
  left: number;
  right: number;
  /** Of the data, however the axes are flipped. */
  rho: number;
  opposed: boolean;
}

export function gapCorrelations(marks: ParallelMarks, { order, sign }: Layout): GapCorrelation[] {
  const gaps = order.slice(1).map((right, gap) => {
    const left = order[gap];
    const rho = marks.correlations.rho[left * order.length + right];
    return { left, right, rho, opposed: sign[left] * sign[right] < 0 };
  });
  return gaps.filter(({ rho }) => !Number.isNaN(rho));
}

export function signed(rho: number): string {
  const size = Math.abs(rho).toFixed(2);
  return size === "0.00" ? size : `${rho < 0 ? "−" : "+"}${size}`;
}

/** What the legend says of these correlations. */
export function correlationKey(gaps: GapCorrelation[]): string {
  if (gaps.length === 0) return "";
  return `rank correlation${gaps.some(({ opposed }) => opposed) ? ` (* ${FLIP_NOTE})` : ""}`;
}

export function drawCorrelations(marks: ParallelMarks, layout: Layout): SVGElement[] {
  const { gap, top, textScale } = layout.geometry;
  const width = textWidth(11 * textScale, 600);
  const prefix = ["correlation ρ ", "ρ "].find((each) => width(`${each}+0.00*`) < gap - BUTTONS);
  return gapCorrelations(marks, layout).map(({ left, right, rho, opposed }) => {
    const names = [left, right].map((axis) => marks.axes[axis].axis.title).join(" and ");
    const rows = counted(marks.correlations.n_rows, "row");
    const hint = `Spearman's rank correlation of ${names}, from ${rows}`;
    const place = { x: (layout.x[left] + layout.x[right]) / 2, y: top - 11 * textScale };
    const look = { class: "perclust-correlation", "data-strong": Math.abs(rho) >= STRONG };
    return svg(
      "g",
      {},
      svg("title", {}, opposed ? `${hint}; ${FLIP_NOTE}` : hint),
      svg("text", { ...place, ...look }, `${prefix ?? ""}${signed(rho)}${opposed ? "*" : ""}`),
    );
  });
}
