/** The tooltip of the row under the pointer: its target and its fitted probabilities. */
import { attributes, svg } from "../core/dom";
import type { Shell } from "../core/shell";
import { brief, counted } from "../core/text";
import type { Fact } from "../core/tooltip";
import type { Viewport } from "../core/viewport";
import { pixelOf } from "./layers";
import { clusterTitle, type GroupMarks, type GroupScene, type TooltipData } from "./scene";

export interface Drawn {
  marks: GroupMarks;
  scene: GroupScene;
  view: Viewport;
}

export function tooltipFacts(tooltipData: TooltipData, item: number, scene: GroupScene): Fact[] {
  const listed = tooltipData.cluster.length / tooltipData.kl.length;
  const facts: Fact[] = [["", "given → modelled"]];
  for (let rank = 0; rank < listed; rank++) {
    const at = item * listed + rank;
    const pair = [tooltipData.target[at], tooltipData.modeled[at]];
    if (rank > 1 && Math.max(...pair) < 5) break;
    const text = pair.map((share) => (share / 10_000).toFixed(3)).join(" → ");
    facts.push([clusterTitle(scene, tooltipData.cluster[at]), text]);
  }
  const kl = tooltipData.kl[item];
  return [...facts, ["KL", kl < 1e-4 ? "<0.0001" : brief(kl)]];
}

export class RowTooltip {
  readonly ring = svg("circle", { class: "perclust-pointed", r: 4.5, display: "none" });
  mark = -1;
  private timer = 0;

  constructor(private readonly shell: Shell) {
    shell.signal.addEventListener("abort", () => clearTimeout(this.timer));
  }

  point(mark: number, event: PointerEvent, { marks, scene, view }: Drawn): void {
    if (mark >= 0 && mark === this.mark) return;
    this.hide();
    if (mark < 0) return;
    this.mark = mark;
    const [cx, cy] = pixelOf(marks, mark, view);
    const pictured = marks.thumbnails?.mark.includes(mark) && this.shell.store.get("show_images");
    attributes(this.ring, { cx, cy, display: pictured ? "none" : null });
    if (pictured) this.shell.redraw();
    // The tooltip stands clear of an enlarged thumbnail.
    const clear = pictured ? 24 : 0;
    const at = { clientX: event.clientX, clientY: event.clientY - clear };
    const show = (tooltipData: TooltipData | null, item: number): void => {
      if (!tooltipData || this.mark !== mark) return;
      const heading = tooltipData.names?.[item] ?? counted(marks.counts?.[mark] ?? 1, "row");
      this.shell.tooltip.show(at, heading, tooltipFacts(tooltipData, item, scene));
    };
    if (marks.tooltip_data) {
      show(marks.tooltip_data, mark);
      return;
    }
    this.timer = window.setTimeout(() => {
      this.shell.store.ask<TooltipData | null>({ mark, marks_id: marks.id }, (own) => show(own, 0));
    }, 40);
  }

  hide(): void {
    clearTimeout(this.timer);
    if (this.mark >= 0) this.shell.redraw();
    this.mark = -1;
    attributes(this.ring, { display: "none" });
    this.shell.tooltip.hide();
  }
}
