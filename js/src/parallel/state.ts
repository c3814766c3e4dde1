/** The options that the user changes by hand, with whatever a drag has not yet let go of. */

import { whenChanged } from "../core/dom";
import type { Shell } from "../core/shell";
import { KeptStops } from "../core/stops";
import type { Changes } from "../core/store";
import type { AxisMarks, Brush, ParallelMarks, ParallelScene } from "../scenes";
import type { TransferPoint } from "./scene";

interface Drafts {
  brushes?: Brush[];
  transfer?: TransferPoint[];
  /** The axis that is being moved, where it is held, and the order that letting go would give. */
  held?: { axis: number; x: number; order: number[] };
}

function withHeights({ axes }: ParallelMarks, heights: (Uint16Array | null)[]): AxisMarks[] {
  if (!heights.some(Boolean)) return axes;
  return axes.map((axis, i) => ({ ...axis, heights: heights[i] ?? axis.heights }));
}

export class State {
  drafts: Drafts = {};
  private ownOrder: { columns: string[]; flipped: string[] } | null = null;
  private readonly spread = whenChanged(withHeights);
  private readonly far = whenChanged(withHeights);

  private readonly stops: KeptStops<ParallelScene>;

  constructor(readonly shell: Shell) {
    this.stops = new KeptStops(shell.store);
  }

  get marks(): ParallelMarks {
    return this.shell.store.record("_marks");
  }

  get scene(): ParallelScene {
    return this.stops.scene;
  }

  /** The axes with the heights at which the lines are drawn. */
  get axes(): AxisMarks[] {
    return this.spread(this.marks, this.scene.spread);
  }

  /** The axes with the heights of the outliers. */
  get outlierAxes(): AxisMarks[] {
    return this.far(this.marks, this.scene.outliers.heights);
  }

  get brushes(): Brush[] {
    return this.drafts.brushes ?? this.shell.store.get("brushes");
  }

  get transfer(): TransferPoint[] {
    return this.drafts.transfer ?? this.shell.store.get("transfer");
  }

  /** Axis numbers from left to right. */
  get order(): number[] {
    const named = this.numbersOf("columns");
    const all = this.marks.axes.map((_, axis) => axis);
    return this.drafts.held?.order ?? [...new Set([...named, ...all])];
  }

  get flipped(): number[] {
    return this.numbersOf("flipped");
  }

  /** Show a drag in progress; with nothing, end it. */
  draft(drafts: Drafts = {}): void {
    this.drafts = drafts;
    this.shell.redraw();
  }

  /** Change an option that the browser draws at once, and that Python, if there, refines. */
  change(changes: Changes): void {
    const { store } = this.shell;
    this.drafts = {};
    if (store.stored == null) store.request(changes);
    else store.set(changes);
  }

  /** Change an option that needs no new scene. */
  set(changes: { brushes: Brush[] } | { transfer: TransferPoint[] }): void {
    this.drafts = {};
    this.shell.store.set(changes);
  }

  reorder(order: number[]): void {
    this.change({ columns: this.namesOf(order), order: null });
  }

  /** Put related axes side by side, or go back to how they were before. */
  arrange(isAutomatic: boolean): void {
    const { auto, axes } = this.marks;
    if (isAutomatic) {
      this.ownOrder = { columns: this.namesOf(this.order), flipped: this.namesOf(this.flipped) };
      const saved = auto && {
        columns: this.namesOf(auto.order),
        flipped: this.namesOf(auto.flipped),
      };
      this.change({ order: "auto", ...saved });
      return;
    }
    const names = axes.map(({ name }) => name);
    const before = this.ownOrder?.columns.toSorted();
    const isValid = JSON.stringify(before) === JSON.stringify(names.toSorted());
    this.change({ order: null, columns: names, flipped: [], ...(isValid ? this.ownOrder : null) });
  }

  flip(axis: number): void {
    const { flipped } = this;
    const others = flipped.filter((each) => each !== axis);
    const next = flipped.includes(axis) ? others : [...others, axis];
    this.change({ flipped: this.namesOf(next), order: null });
  }

  private namesOf(axes: number[]): string[] {
    return axes.map((axis) => this.marks.axes[axis].name);
  }

  private numbersOf(option: string): number[] {
    const known = this.marks.axes.map(({ name }) => name);
    const names = this.shell.store.get<string[] | null>(option) ?? [];
    return names.map((name) => known.indexOf(name)).filter((axis) => axis >= 0);
  }
}
