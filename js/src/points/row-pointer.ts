/** The row under the pointer: a ring round its mark, and the question of what it holds. */
import { attributes, svg } from "../core/dom";
import type { Shell } from "../core/shell";

/** Milliseconds that the pointer must rest on a mark before Python is asked about it. */
const REST = 50;

export class RowPointer {
  readonly ring = svg("circle", { class: "perclust-pointed", r: 4.5, display: "none" });
  /** The mark under the pointer, or -1. */
  mark = -1;
  /** Called when the pointer leaves a mark. */
  onLeave: () => void = () => {};
  private timer = 0;

  constructor(private readonly shell: Shell) {
    shell.signal.addEventListener("abort", () => clearTimeout(this.timer));
  }

  /** Move to a mark, or with -1 to none. Returns whether there is a new tooltip to show. */
  moveTo(mark: number): boolean {
    if (mark >= 0 && mark === this.mark) return false;
    this.hide();
    this.mark = mark;
    return mark >= 0;
  }

  ringAt([cx, cy]: [number, number]): void {
    attributes(this.ring, { cx, cy, display: null });
  }

  /** Ask Python about the mark. The answer is shown only if the pointer is still on it. */
  ask<T>(marksId: number, show: (answer: T) => void): void {
    const { mark } = this;
    this.timer = window.setTimeout(() => {
      this.shell.store.ask<T | null>({ mark, marks_id: marksId }, (answer) => {
        if (answer && this.mark === mark) show(answer);
      });
    }, REST);
  }

  hide(): void {
    clearTimeout(this.timer);
    if (this.mark >= 0) this.onLeave();
    this.mark = -1;
    attributes(this.ring, { display: "none" });
    this.shell.tooltip.hide();
  }
}
