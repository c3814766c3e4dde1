/** The axes: their ticks, a title to drag, a button to flip, and their brushes. */

import { scaledTitle } from "../core/axes";
import { attributes, svg, whenChanged } from "../core/dom";
import { shortened, textWidth } from "../core/text";
import { spaced, type Tick, ticksOf } from "../core/ticks";
import type { AxisMarks } from "../scenes";
import { BLOCK_WIDTH, countLabel, drawBlocks } from "./blocks";
import { clearBrushLabels } from "./brush-labels";
import { Brushing } from "./brushing";
import { follow, onKeys, onPress, placeIn } from "./drag";
import { FLIP_ROOM, type Geometry, LINE_HEIGHT, SLANT } from "./geometry";
import { type Layout, yOf } from "./layout";
import type { State } from "./state";

export function titleOf({ axis }: AxisMarks): string {
  return scaledTitle(axis);
}

export function axisTicks({ axis, constant, whole, levels }: AxisMarks, count: number): Tick[] {
  if (levels) return [];
  if (constant != null) return [{ at: 0.5, label: constant }];
  const most = whole && axis.scale === "linear" ? Math.min(count, axis.high - axis.low) : count;
  // One tick tells no scale.
  const tries = [most, most + 1, most + 3].map((each) => ticksOf(axis, -1e-9, 1 + 1e-9, each));
  return tries.find((ticks) => ticks.length > 1) ?? tries[0];
}

/** The texts that stand at the left of an axis, but for its counts. */
export function axisLabels(marks: AxisMarks): string[] {
  return marks.levels?.labels ?? axisTicks(marks, 6).map((tick) => tick.label);
}

/** All that may stand at the left of an axis. */
export function leftTexts(marks: AxisMarks): string[] {
  const counts = Array.from(marks.levels?.counts ?? [], countLabel);
  return [...axisLabels(marks), ...counts, marks.n_gaps ? "missing" : ""];
}

class Axis {
  readonly group = svg("g", { class: "perclust-axis" });
  readonly title = svg("g", { class: "perclust-handle", role: "button", tabindex: -1 });
  private readonly scale = svg("g", { class: "perclust-scale" });
  private readonly flip = svg("g", { class: "perclust-flip", role: "switch", tabindex: -1 });
  private readonly brushing: Brushing;
  private readonly label = whenChanged((geometry: Geometry) => this.drawTitle(geometry));
  private readonly ticks = whenChanged(
    (_layout: Geometry, _sign: number, before?: AxisMarks, next?: AxisMarks) =>
      this.drawTicks(before, next),
  );

  constructor(
    private readonly state: State,
    private readonly overlay: SVGSVGElement,
    private readonly number: number,
    private readonly axis: AxisMarks,
    private layout: Layout,
  ) {
    const { title, flip } = this;
    this.brushing = new Brushing(state, overlay, number, axis);
    attributes(this.group, { "data-axis": axis.name });
    attributes(title, { "aria-label": `${titleOf(axis)}. Shift and arrows move this axis` });
    attributes(flip, { "aria-label": `Flip ${titleOf(axis)}` });
    flip.append(
      svg("title", {}, "Flip this axis"),
      svg("rect", { x: -12, y: -8, width: 24, height: 16, rx: 4 }),
      svg("path", { d: "M-4,2L0,-2.5L4,2" }),
    );
    this.group.append(this.scale, title, flip, this.brushing.group);
    onPress(title, (event) => this.hold(event));
    flip.addEventListener("click", () => state.flip(number));
    for (const element of [title, flip]) {
      onKeys(element, ({ key }) => {
        if (key === "Enter" || key === " ") state.flip(number);
        return key === "Enter" || key === " ";
      });
    }
  }

  /** `before` and `next` are the axes to the left and to the right. */
  draw(layout: Layout, tabbed: boolean, before?: AxisMarks, next?: AxisMarks): void {
    this.layout = layout;
    const { geometry } = layout;
    const [x, sign] = [layout.x[this.number], layout.sign[this.number]];
    const held = this.state.drafts.held?.axis === this.number;
    attributes(this.group, { transform: `translate(${x},0)`, "data-held": held ? "" : null });
    attributes(this.flip, {
      transform: `translate(0,${geometry.top - 15 * geometry.textScale}) scale(1,${sign})`,
      "aria-checked": sign < 0,
    });
    this.label(geometry);
    this.ticks(geometry, sign, before, next);
    this.brushing.draw(layout);
    for (const part of this.group.querySelectorAll("[tabindex]")) {
      attributes(part, { tabindex: tabbed ? 0 : -1 });
    }
  }

  private drawTitle({ titles, top, slanted, textScale }: Geometry): void {
    const lineHeight = LINE_HEIGHT * textScale;
    const lines = titles[this.number];
    const width = Math.max(...lines.map(textWidth(12 * textScale, 600))) + 8;
    const height = lines.length * lineHeight + 2;
    const texts = lines.map((line, i) => {
      const place = {
        y: (i + 1 - lines.length) * lineHeight,
        "text-anchor": slanted ? null : "middle",
      };
      return svg("text", { class: "perclust-axis-title", ...place }, line);
    });
    const turn = slanted ? ` rotate(${-SLANT})` : "";
    attributes(this.title, { transform: `translate(0,${top - FLIP_ROOM * textScale - 2})${turn}` });
    this.title.replaceChildren(
      svg("title", {}, `${titleOf(this.axis)} (drag to move)`),
      svg("rect", { x: slanted ? -4 : -width / 2, y: 4 - height, width, height, rx: 3 }),
      ...texts,
    );
  }

  private drawTicks(before?: AxisMarks, next?: AxisMarks): void {
    const { top, bottom, gap, left, slot, textScale } = this.layout.geometry;
    const width = textWidth(11 * textScale);
    const yAt = (at: number): number => yOf(this.layout, this.number, at);
    const count = Math.max(Math.round((bottom - top) / (gap < 70 ? 130 : 75) / textScale), 2);
    const room = (before ? gap : left) - (before?.levels ? BLOCK_WIDTH / 2 : 0) - 9;
    const facing = next ? Math.max(...leftTexts(next).map(width)) : 0;
    const rooms = { left: room - 3, right: next ? gap - facing - 20 : Number.POSITIVE_INFINITY };
    // A number with its last digits cut would read as another number.
    const named = this.axis.axis.kind === "category";
    const fitted = (text: string): string => (named ? shortened(text, room, width) : text);
    const label = (text: string, y: number): SVGElement =>
      svg("text", { class: "perclust-tick", x: -7, y: y + 4 * textScale }, fitted(text));
    const ticks = spaced(axisTicks(this.axis, count), yAt, () => 13 * textScale);
    const notches = ticks.map(({ at }) => `M-4,${yAt(at)}H0`).join("");
    const { levels, n_gaps } = this.axis;
    const spine = { class: "perclust-spine", "data-discrete": levels ? "" : null };
    const gaps = { class: "perclust-count", x: -7, y: slot + 16 * textScale, "text-anchor": "end" };
    this.scale.replaceChildren(
      svg("path", { ...spine, d: `M0,${top}V${bottom}${notches}` }),
      ...(levels ? drawBlocks(this.layout, this.number, levels, rooms, named) : []),
      ...ticks.map((tick) => label(tick.label, yAt(tick.at))),
      ...(n_gaps ? [label(width("missing") <= room ? "missing" : "n/a", slot)] : []),
      ...(n_gaps ? [svg("text", gaps, countLabel(n_gaps))] : []),
    );
  }

  private hold(event: PointerEvent): void {
    const { state, number } = this;
    const { left, gap } = this.layout.geometry;
    const before = state.order;
    const grip = placeIn(this.overlay, event)[0] - this.layout.x[number];
    const last = before.length - 1;
    follow(event, this.overlay, {
      move: (to) => {
        const x = Math.min(Math.max(to - grip, left - 10), left + gap * last + 10);
        const order = moved(before, number, Math.round((x - left) / gap));
        state.draft({ held: { axis: number, x, order } });
      },
      end: () => (`${state.order}` === `${before}` ? state.draft() : state.reorder(state.order)),
      cancel: () => state.draft(),
    });
  }
}

/** The order with one axis at another place. */
export function moved(order: number[], axis: number, place: number): number[] {
  return order.filter((each) => each !== axis).toSpliced(Math.max(place, 0), 0, axis);
}

/** All the axes of one table. Tab stops at one of them, and arrows lead to the others. */
export class Axes {
  readonly group = svg("g");
  private readonly axes: Axis[];
  private tabbed: number | null = null;

  constructor(
    state: State,
    overlay: SVGSVGElement,
    private readonly marks: AxisMarks[],
    layout: Layout,
  ) {
    this.axes = marks.map((axis, number) => new Axis(state, overlay, number, axis, layout));
    this.axes.forEach((axis, number) => {
      this.group.append(axis.group);
      axis.group.addEventListener("focusin", () => {
        this.tabbed = number;
        state.shell.redraw();
      });
      onKeys(axis.group, ({ key, shiftKey }) => {
        if (key !== "ArrowLeft" && key !== "ArrowRight") return false;
        const { order } = state;
        const place = order.indexOf(number) + (key === "ArrowLeft" ? -1 : 1);
        if (!(place in order)) return true;
        if (shiftKey) state.reorder(moved(order, number, place));
        else this.axes[order[place]].title.focus();
        return true;
      });
    });
  }

  draw(layout: Layout): void {
    const tabbed = this.tabbed ?? layout.order[0];
    layout.order.forEach((number, place) => {
      const [before, next] = [place - 1, place + 1].map((at) => this.marks[layout.order[at]]);
      this.axes[number].draw(layout, number === tabbed, before, next);
    });
    clearBrushLabels(
      this.axes.map(({ group }) => group),
      layout,
    );
  }
}
