/** The pointer over a plot of discs and marks: previews, tooltips and clicks. */

import type { Plot } from "../core/plot";
import type { Selection } from "../core/selection";
import type { Shell } from "../core/shell";
import { labeledCluster } from "../explain/names";
import type { Disc, Discs } from "./discs";

export interface Pointing {
  shell: Shell;
  plot: Plot;
  discs: Discs;
  selection: Selection;
  /** The pointer is at a point of the plot area that is on no disc; null once it is not. */
  overData(at: { x: number; y: number; event: PointerEvent } | null): void;
  heading: (cluster: number) => string;
}

export function followPointer(parts: Pointing): void {
  const { shell, plot, discs, selection, overData, heading } = parts;
  const discAt = (event: MouseEvent): Disc | undefined => {
    const reach = (event as PointerEvent).pointerType === "touch" ? 18 : 7;
    const labeled = labeledCluster(event.target);
    const hit =
      labeled == null ? (selection.markOf(event.target) as Disc | undefined) : discs.of(labeled);
    return hit ?? discs.near(...plot.locate(event), reach);
  };
  const hover = (event: PointerEvent): void => {
    const disc = discAt(event);
    const [x, y] = plot.locate(event);
    selection.preview(disc && event.pointerType !== "touch" ? disc.cluster : null);
    overData(disc ? null : { x, y, event });
    if (disc) shell.tooltip.show(event, heading(disc.cluster), disc.facts);
  };

  plot.area.addEventListener("pointermove", (event) => {
    if (event.buttons === 0) hover(event);
  });
  plot.area.addEventListener("pointerleave", () => {
    overData(null);
    selection.leave();
  });
  plot.area.addEventListener("click", (event) => {
    const disc = discAt(event);
    if (event.pointerType === "touch") hover(event);
    if (disc) selection.panel = disc.panel;
    if (disc) selection.click(disc.cluster, event);
    // A click on the background of a plot that was not in use only engages it.
    else if (wasEngaged && !event.shiftKey) selection.clear();
  });
  let wasEngaged = false;
  plot.area.addEventListener("pointerdown", () => {
    wasEngaged = plot.area.matches(":focus-within");
  });
  selection.onFocus = (mark) => {
    const { right, top } = mark.element.getBoundingClientRect();
    shell.tooltip.show(
      { clientX: right - 8, clientY: top + 8 },
      heading(mark.cluster),
      (mark as Disc).facts,
    );
  };
}
