/** The brushes of one axis: drag to add one, drag it to move or resize it, click it to drop it. */

import { attributes, svg } from "../core/dom";
import { adds } from "../core/selection";
import { counted } from "../core/text";
import type { AxisMarks, Brush, Levels } from "../scenes";
import { rangeText } from "./brush-labels";
import {
  blockAt,
  blockRange,
  blocksIn,
  brushOn,
  merged,
  rangeOf,
  type Span,
  spanOf,
  withBrush,
} from "./brushes";
import { follow, onKeys, onPress, placeIn } from "./drag";
import { heightAt, type Layout, yOf } from "./layout";
import {
  afterSlotClick,
  afterValueClick,
  chosenValues,
  nextValue,
  valueAt,
  valuesOf,
} from "./picking";
import type { Range } from "./scene";
import type { State } from "./state";

const WIDTH = 14;
const EDGE = 5;
const KEY_STEP = 0.02;
/** Where the keyboard puts a new range. */
const KEY_SPAN: Span = [0.4, 0.6];
const MOVING_HELP = "arrows move it, Shift and arrows resize it, Delete removes it";
const RANGE_HELP = `Enter adds a brush, ${MOVING_HELP}`;
const VALUE_HELP = `Enter chooses one value, Shift and Enter add another, ${MOVING_HELP}`;

/** A finger or a pen has no Shift key at hand, so it always adds. */
function pressAdds(event: PointerEvent): boolean {
  return adds(event) || event.pointerType === "touch" || event.pointerType === "pen";
}

export class Brushing {
  readonly group = svg("g");
  private readonly shapes = svg("g");
  private readonly track = svg("rect", { class: "perclust-track", x: -13, width: 26 });
  private readonly slot = svg("circle", { class: "perclust-slot", r: 5 });
  private layout: Layout | null = null;

  constructor(
    private readonly state: State,
    private readonly overlay: SVGSVGElement,
    private readonly number: number,
    private readonly axis: AxisMarks,
  ) {
    const { track, slot } = this;
    attributes(track, { role: "button", tabindex: -1 });
    this.group.append(this.shapes, track);
    onPress(track, (event) => this.press(event));
    track.addEventListener("pointermove", (event) => {
      const found = this.under(placeIn(overlay, event)[1]);
      track.style.cursor = !found ? "" : found.edge == null ? "move" : "ns-resize";
    });
    onKeys(track, (event) => this.key(event));
    if (axis.n_gaps === 0) return;
    const label = `${counted(axis.n_gaps, "row")} with no ${axis.axis.title}`;
    attributes(slot, { role: "checkbox", tabindex: -1, "aria-label": `Brush the ${label}` });
    slot.append(svg("title", {}, label));
    const pick = (add: boolean): boolean => this.commit(afterSlotClick(this.brush, add));
    // Not every browser's click says what kind of pointer made it.
    let isAdding = false;
    slot.addEventListener("pointerdown", (event) => {
      isAdding = pressAdds(event);
    });
    slot.addEventListener("click", () => {
      pick(isAdding);
      isAdding = false;
      slot.focus({ preventScroll: true }); // a notebook takes a Shift-click for itself
    });
    onKeys(slot, (event) => (event.key === "Enter" || event.key === " ") && pick(adds(event)));
    this.group.append(slot);
  }

  draw(layout: Layout): void {
    this.layout = layout;
    const { top, bottom, slot } = layout.geometry;
    const { ranges, missing } = this.brush;
    const texts = ranges.map((range) => rangeText(this.axis, range, this.length));
    const held = texts.map(([low, high]) => `${low || "the lowest"} to ${high || "the highest"}`);
    const help = this.discrete ? VALUE_HELP : RANGE_HELP;
    const label = [`Brush ${this.axis.axis.title}`, ...held, help].join(". ");
    attributes(this.track, { y: top - 7, height: bottom - top + 14, "aria-label": label });
    attributes(this.slot, { cy: slot, "aria-checked": missing });
    const shapes = ranges.flatMap((range, i) => {
      const ends = this.pixelsOf(range);
      const [y, height] = [Math.min(...ends), Math.max(Math.abs(ends[1] - ends[0]), 2)];
      const box = svg("rect", {
        class: "perclust-brush",
        x: -WIDTH / 2,
        width: WIDTH,
        y,
        height,
        rx: 2,
      });
      if (this.discrete) return [box];
      const last = layout.order.at(-1) === this.number;
      const labels = ends.map((at, end) => {
        const place = {
          x: last ? -11 : 11,
          y: at + (at < ends[1 - end] ? 1 : 8 * layout.geometry.textScale),
        };
        const style = { class: "perclust-brush-end", "text-anchor": last ? "end" : "start" };
        return svg("text", { ...place, ...style }, texts[i][end]);
      });
      return [box, ...labels];
    });
    this.shapes.replaceChildren(...shapes);
  }

  private get brush(): Brush {
    return brushOn(this.state.brushes, this.axis.name);
  }

  private get discrete(): boolean {
    return Boolean(this.axis.levels) || this.axis.axis.kind === "category";
  }

  private get length(): number {
    return this.layout ? this.layout.geometry.bottom - this.layout.geometry.top : 1;
  }

  private visibleSpan(range: Range): Span {
    return spanOf(this.axis, range).map((at) => Math.min(Math.max(at, 0), 1)) as Span;
  }

  /** The pixel rows of a range's low and high end. Categories get some room around them. */
  private pixelsOf(range: Range): number[] {
    const { layout } = this;
    const pad = (this.axis.levels ? 2 : this.discrete ? 7 : 0) / this.length;
    const [low, high] = this.visibleSpan(range);
    return layout ? [low - pad, high + pad].map((at) => yOf(layout, this.number, at)) : [0, 0];
  }

  /** The range at a pixel row, and which of its ends is there, if one is. */
  private under(y: number): { index: number; edge: number | null } | null {
    for (const [index, range] of this.brush.ranges.entries()) {
      const ends = this.pixelsOf(range);
      if (y < Math.min(...ends) - EDGE || y > Math.max(...ends) + EDGE) continue;
      const nearer = Math.abs(y - ends[0]) < Math.abs(y - ends[1]) ? 0 : 1;
      const inside = Math.abs(ends[1 - nearer] - y) < Math.abs(ends[1] - ends[0]);
      const reach = inside ? Math.min(EDGE, Math.abs(ends[1] - ends[0]) / 4) : EDGE;
      return { index, edge: Math.abs(y - ends[nearer]) <= reach ? nearer : null };
    }
    return null;
  }

  private press(event: PointerEvent): void {
    const { layout, state, brush } = this;
    if (!layout) return;
    const y = placeIn(this.overlay, event)[1];
    const [found, start] = [this.under(y), heightAt(layout, this.number, y)];
    const others = brush.ranges.filter((_, i) => i !== found?.index);
    const own = found && this.visibleSpan(brush.ranges[found.index]);
    const spanTo = (at: number): Span => {
      if (own && found.edge == null) return shifted(own, at - start);
      const anchor = own && found.edge != null ? own[1 - found.edge] : start;
      return [Math.min(anchor, at), Math.max(anchor, at)];
    };
    const { levels } = this.axis;
    const add = pressAdds(event);
    const brushTo = (at: number): Brush => {
      if (!found) return this.withNew(brush, spanTo(at), add);
      if (!levels || found.edge != null) return this.plus(others, spanTo(at));
      const steps = blockAt(levels, at) - blockAt(levels, start);
      return { ...brush, ranges: [...others, stepped(levels, brush.ranges[found.index], steps)] };
    };
    let latest = brush;
    this.track.focus({ preventScroll: true });
    follow(event, this.overlay, {
      move: (_, to) => {
        latest = brushTo(heightAt(layout, this.number, to));
        state.draft({ brushes: withBrush(state.brushes, latest) });
      },
      end: (moved) => {
        const value = this.discrete ? valueAt(this.axis, start, this.length) : null;
        if (moved) this.commit(latest);
        else if (value != null)
          this.commit(afterValueClick(brush, valuesOf(this.axis), value, add));
        else if (found) this.commit({ ...brush, ranges: others });
        else if (!adds(event)) this.commit({ ...brush, ranges: [], missing: false });
        this.track.focus({ preventScroll: true }); // a notebook takes a Shift-click for itself
      },
      cancel: () => state.draft(),
    });
  }

  /** Enter is a click on a discrete axis, and a drag on any other. */
  private enter(add: boolean): boolean {
    if (!this.discrete) return this.commit(this.withNew(this.brush, KEY_SPAN, add));
    const { brush } = this;
    const values = valuesOf(this.axis);
    const value = add
      ? nextValue(brush, values)
      : (chosenValues(brush, values).at(-1) ?? values[0]);
    return value == null || this.commit(afterValueClick(brush, values, value, add));
  }

  private key(event: KeyboardEvent): boolean {
    const { key, shiftKey } = event;
    const { ranges } = this.brush;
    const { kind, low, high } = this.axis.axis;
    const [others, last] = [ranges.slice(0, -1), ranges.at(-1)];
    if (key === "Enter" || key === " ") return this.enter(adds(event));
    if (!last) return false;
    if (key === "Delete" || key === "Backspace")
      return this.commit({ ...this.brush, ranges: others });
    if (key !== "ArrowUp" && key !== "ArrowDown") return false;
    const size = kind === "category" ? 1 / (high - low) : KEY_STEP;
    const step =
      (key === "ArrowUp" ? size : -size) * Math.sign(this.layout?.sign[this.number] ?? 1);
    const { levels } = this.axis;
    if (levels) {
      const [from, to] = blocksIn(levels, last);
      const by = Math.sign(step);
      const range = shiftKey ? blockRange(levels, from, to + by) : stepped(levels, last, by);
      return this.commit({ ...this.brush, ranges: [...others, range] });
    }
    const span = this.visibleSpan(last);
    const resized: Span = [span[0], Math.min(Math.max(span[1] + step, span[0]), 1)];
    return this.commit(this.plus(others, shiftKey ? resized : shifted(span, step)));
  }

  /** A new range joins the other ranges, but the missing values only with `add`. */
  private withNew({ ranges, missing }: Brush, span: Span, add: boolean): Brush {
    return { ...this.plus(ranges, span), missing: missing && add };
  }

  private plus(ranges: Range[], span: Span): Brush {
    const range = rangeOf(this.axis, span, this.length);
    return { ...this.brush, ranges: range ? [...ranges, range] : ranges };
  }

  /** Ranges that have met become one. Apart, they keep their order: the keys act on the last. */
  private commit(brush: Brush): true {
    const named = this.axis.axis.kind === "category";
    const joined = merged(brush.ranges, named ? 1 : 0);
    const ranges = named || joined.length < brush.ranges.length ? joined : brush.ranges;
    this.state.set({ brushes: withBrush(this.state.brushes, { ...brush, ranges }) });
    return true;
  }
}

/** A range moved by whole blocks, as far as the axis allows. */
function stepped(levels: Levels, range: Range, by: number): Range {
  const [first, last] = blocksIn(levels, range);
  const step = Math.min(Math.max(by, -first), levels.values.length - 1 - last);
  return blockRange(levels, first + step, last + step);
}

function shifted([low, high]: Span, by: number): Span {
  const step = Math.min(Math.max(by, -low), 1 - high);
  return [low + step, step === 1 - high ? 1 : high + step];
}
