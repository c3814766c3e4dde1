/** The tooltip of the row under the pointer. */

import type { Shell } from "../core/shell";
import { brief, counted } from "../core/text";
import { axisScale } from "../core/ticks";
import { type Fact, factsOf } from "../core/tooltip";
import type { Viewport } from "../core/viewport";
import { pixelOf } from "../points/cloud";
import type { RowPointer } from "../points/row-pointer";
import type { AxisScene, Details, ScatterMarks } from "../scenes";

export interface Drawn {
  marks: ScatterMarks;
  view: Viewport;
  opacity: ArrayLike<number> | null;
  /** Where `marks` are one group's, each one's place among all marks. */
  members: Uint32Array | null;
}

/** A value read off the axis, for when the row's own is not in the browser. */
function readOff(axis: AxisScene, position: number): Fact {
  const value = axisScale(axis).invert(position / 65535);
  if (axis.kind === "category") return [axis.title, axis.categories[Math.round(value)]];
  const date = (): string => new Date(value).toISOString().slice(0, 16).replace("T", " ");
  return [axis.title, `≈ ${axis.kind === "date" ? date() : brief(value)}`];
}

export function showRow(
  shell: Shell,
  pointer: RowPointer,
  mark: number,
  event: PointerEvent,
  { marks, view, opacity, members }: Drawn,
): void {
  const visible = shell.store.get<boolean>("show_points") || opacity?.[mark];
  const amongAll = members?.[mark] ?? mark;
  if (!pointer.moveTo(visible ? amongAll : -1)) return;
  pointer.ringAt(pixelOf(marks, mark, view));

  const heading = marks.counts ? counted(Math.ceil(marks.counts[mark] - 0.01), "row") : "";
  const membership: Fact[] = opacity ? [["membership", (opacity[mark] / 255).toFixed(2)]] : [];
  const show = (facts: Fact[], title = heading): void =>
    shell.tooltip.show(event, title, [...facts, ...membership]);
  if (marks.details) {
    show(factsOf(marks.details, amongAll));
    return;
  }
  show([readOff(marks.x_axis, marks.x[mark]), readOff(marks.y_axis, marks.y[mark])]);
  const title = marks.counts && marks.counts[mark] > 1.01 ? `${heading}, such as` : heading;
  pointer.ask<Details>(marks.id, (details) => show(factsOf(details, 0), title));
}
