/** The tooltip of the row under the pointer: its given and its modelled probabilities. */
import { attributes, svg } from "../core/dom";
import type { Shell } from "../core/shell";
import { brief, counted } from "../core/text";
import type { Fact } from "../core/tooltip";
import type { Viewport } from "../core/viewport";
import { pixelOf } from "./layers";
import { clusterTitle, type GroupMarks, type GroupScene, type Readings } from "./scene";

export interface Drawn {
  marks: GroupMarks;
  scene: GroupScene;
  view: Viewport;
}

export function readingFacts(readings: Readings, item: number, scene: GroupScene): Fact[] {
  const listed = readings.cluster.length / readings.kl.length;
  const facts: Fact[] = [["", "given → modelled"]];
  for (let rank = 0; rank < listed; rank++) {
    const at = item * listed + rank;
    const pair = [readings.given[at], readings.modelled[at]];
    if (rank > 1 && Math.max(...pair) < 5) break;
    const text = pair.map((share) => (share / 10_000).toFixed(3)).join(" → ");
    facts.push([clusterTitle(scene, readings.cluster[at]), text]);
  }
  const kl = readings.kl[item];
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
    const show = (readings: Readings | null, item: number): void => {
      if (!readings || this.mark !== mark) return;
      const heading = readings.names?.[item] ?? counted(marks.counts?.[mark] ?? 1, "row");
      this.shell.tooltip.show(at, heading, readingFacts(readings, item, scene));
    };
    if (marks.readings) {
      show(marks.readings, mark);
      return;
    }
    this.timer = window.setTimeout(() => {
      this.shell.store.ask<Readings | null>({ mark, marks_id: marks.id }, (own) => show(own, 0));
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
