/** The tooltip of the row under the pointer: its target and its fitted probabilities. */

import type { Shell } from "../core/shell";
import { brief, counted } from "../core/text";
import { type Fact, factsOf } from "../core/tooltip";
import type { Viewport } from "../core/viewport";
import { pixelOf } from "../points/cloud";
import type { RowPointer } from "../points/row-pointer";
import type { GroupScene, TooltipData } from "../scenes";
import { clusterTitle } from "./scene";
import type { SeenMarks } from "./turning";

export interface Drawn {
  marks: SeenMarks;
  scene: GroupScene;
  view: Viewport;
}

export function tooltipFacts(tooltipData: TooltipData, item: number, scene: GroupScene): Fact[] {
  const listed = tooltipData.cluster.length / tooltipData.kl.length;
  const facts: Fact[] = [...factsOf(tooltipData.details, item), ["", "given → modelled"]];
  for (let rank = 0; rank < listed; rank++) {
    const at = item * listed + rank;
    const pair = [tooltipData.target[at], tooltipData.modeled[at]];
    if (rank > 1 && Math.max(...pair) < 5) break;
    const text = pair.map((share) => (share / 10_000).toFixed(3)).join(" → ");
    facts.push([clusterTitle(scene, tooltipData.cluster[at]), text]);
  }
  const kl = tooltipData.kl[item];
  return [...facts, ["map error", kl < 1e-4 ? "<0.0001" : brief(kl)]];
}

/** Pixels by which the tooltip stands clear of an enlarged thumbnail. */
const CLEARANCE = 24;

export function showRow(
  shell: Shell,
  pointer: RowPointer,
  mark: number,
  { clientX, clientY }: PointerEvent,
  { marks, scene, view }: Drawn,
): void {
  if (!pointer.moveTo(mark)) return;
  const pictured = marks.thumbnails?.mark.includes(mark) && shell.store.get("show_images");
  if (pictured) shell.redraw();
  else pointer.ringAt(pixelOf(marks, mark, view));

  const at = { clientX, clientY: clientY - (pictured ? CLEARANCE : 0) };
  const show = (data: TooltipData, item: number): void => {
    const heading = data.names?.[item] ?? counted(marks.counts?.[mark] ?? 1, "row");
    shell.tooltip.show(at, heading, tooltipFacts(data, item, scene));
  };
  if (marks.tooltip_data) show(marks.tooltip_data, mark);
  else pointer.ask<TooltipData>(marks.id, (own) => show(own, 0));
}
