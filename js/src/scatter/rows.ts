/** The tooltip of the row under the pointer. */
import { attributes, svg } from "../core/dom";
import type { Shell } from "../core/shell";
import { brief, counted } from "../core/text";
import { type AxisScene, axisScale } from "../core/ticks";
import { type Details, type Fact, factsOf } from "../core/tooltip";
import { toPixels, type Viewport } from "../core/viewport";
import type { ScatterMarks } from "./scene";

export interface Drawn {
  marks: ScatterMarks;
  view: Viewport;
  opacity: ArrayLike<number> | null;
}

/** A value read off the axis, for when the row's own is not in the browser. */
function readOff(axis: AxisScene, position: number): Fact {
  const value = axisScale(axis).invert(position / 65535);
  if (axis.kind === "category") return [axis.title, axis.categories[Math.round(value)]];
  const date = (): string => new Date(value).toISOString().slice(0, 16).replace("T", " ");
  return [axis.title, `≈ ${axis.kind === "date" ? date() : brief(value)}`];
}

export class RowTooltip {
  readonly ring = svg("circle", { class: "perclust-pointed", r: 4.5, display: "none" });
  private mark = -1;
  private timer = 0;

  constructor(
    private readonly shell: Shell,
    private readonly markNear: (x: number, y: number) => number,
  ) {
    shell.signal.addEventListener("abort", () => clearTimeout(this.timer));
  }

  point(at: { x: number; y: number; event: PointerEvent }, { marks, view, opacity }: Drawn): void {
    const mark = this.markNear(at.x, at.y);
    if (mark >= 0 && mark === this.mark) return;
    this.hide();
    const visible = this.shell.store.get<boolean>("show_points") || opacity?.[mark];
    if (mark < 0 || !visible) return;
    this.mark = mark;
    const [x, y] = [marks.x[mark], marks.y[mark]];
    const [cx, cy] = toPixels(view, (x / 65535) * marks.width, (y / 65535) * marks.height);
    attributes(this.ring, { cx, cy, display: null });

    const heading = marks.counts ? counted(Math.ceil(marks.counts[mark] - 0.01), "row") : "";
    const membership: Fact[] = opacity ? [["p(c|x)", (opacity[mark] / 255).toFixed(2)]] : [];
    const show = (facts: Fact[]): void =>
      this.shell.tooltip.show(at.event, heading, [...facts, ...membership]);
    if (marks.details) {
      show(factsOf(marks.details, mark));
      return;
    }
    show([readOff(marks.x_axis, x), readOff(marks.y_axis, y)]);
    if (marks.counts) return;
    this.timer = window.setTimeout(() => {
      this.shell.store.ask<Details | null>({ mark, marks_id: marks.id }, (details) => {
        if (details && this.mark === mark) show(factsOf(details, 0));
      });
    }, 60);
  }

  hide(): void {
    clearTimeout(this.timer);
    this.mark = -1;
    attributes(this.ring, { display: "none" });
    this.shell.tooltip.hide();
  }
}
