/** Hover previews, click selects, Shift-click adds, Esc clears, arrows move: alike in every view. */
import { attributes } from "./dom";
import type { Shell } from "./shell";
import type { Changes } from "./store";

/** A cluster's mark, and where it is for the arrow keys, with y down. */
export interface ClusterMark {
  cluster: number;
  element: SVGElement | HTMLElement;
  x: number;
  y: number;
  /** What a screen reader says. */
  label: string;
  /** Where a cluster has a mark in each of several panels, which one this is in. */
  panel?: number;
}

/** Whether a press adds to the selection. */
export function adds(event: MouseEvent | KeyboardEvent): boolean {
  return event.shiftKey || event.ctrlKey || event.metaKey;
}

/** The selection after a click: the cluster alone, or with `add` the others too; again undoes. */
export function afterClick<T>(selected: readonly T[], cluster: T, add: boolean): T[] {
  const others = selected.filter((number) => number !== cluster);
  if (add) return others.length < selected.length ? others : [...selected, cluster];
  return selected.length === 1 && others.length === 0 ? [] : [cluster];
}

/** The mark that a key leads to. Each arrow walks one coordinate's order, so it reaches them all. */
export function afterKey<M extends { cluster: number; x: number; y: number }>(
  marks: readonly M[],
  from: number,
  key: string,
): M | undefined {
  const vertical = key === "ArrowUp" || key === "ArrowDown";
  const order = marks.toSorted((a, b) =>
    vertical ? a.y - b.y || a.x - b.x : a.x - b.x || a.y - b.y,
  );
  if (key === "Home") return order[0];
  if (key === "End") return order.at(-1);
  if (!key.startsWith("Arrow")) return undefined;
  const step = key === "ArrowRight" || key === "ArrowDown" ? 1 : -1;
  return order.at((order.findIndex((mark) => mark.cluster === from) + step) % order.length);
}

export class Selection {
  /** The cluster under the pointer or the keyboard's focus. */
  previewed: number | null = null;
  /** Called when the keyboard reaches a mark, to show its tooltip or scroll to it. */
  onFocus: (mark: ClusterMark) => void = () => {};
  /** The options that narrow a selection, at their empty values. A plain click empties them. */
  readonly narrowing: Changes = {};
  private marks: readonly ClusterMark[] = [];
  private tabStop: number | null = null;
  /** The panel that was last in use. */
  panel: number | undefined;

  constructor(private readonly shell: Shell) {
    const { root } = shell;
    root.addEventListener("keydown", (event) => this.press(event));
    root.addEventListener("focusin", (event) => {
      const mark = this.markOf(event.target);
      if (!mark) return;
      this.tabStop = mark.cluster;
      this.panel = mark.panel;
      if (mark.element.matches(":focus-visible")) {
        this.preview(mark.cluster);
        this.onFocus(mark);
      }
    });
    root.addEventListener("focusout", (event) => {
      if (this.markOf(event.target)) this.leave();
    });
  }

  get selected(): readonly number[] {
    return this.shell.store.get<number[]>("selected");
  }

  /** The clusters to light up: the selected ones and the previewed one. */
  get active(): number[] {
    const { selected, previewed } = this;
    return previewed == null || selected.includes(previewed)
      ? [...selected]
      : [...selected, previewed];
  }

  get isNarrowed(): boolean {
    const { store } = this.shell;
    return Object.entries(this.narrowing).some(
      ([key, empty]) => JSON.stringify(store.get(key)) !== JSON.stringify(empty),
    );
  }

  /** Select something in place of all that is selected. */
  afresh(changes: Changes = {}): void {
    this.shell.store.set({ ...this.narrowing, selected: [], ...changes });
  }

  elementOf(cluster: number): ClusterMark["element"] | undefined {
    const marks = this.marks.filter((mark) => mark.cluster === cluster);
    return (marks.find((mark) => mark.panel === this.panel) ?? marks[0])?.element;
  }

  /** The mark that an event's target is part of. */
  markOf(target: EventTarget | null): ClusterMark | undefined {
    return this.marks.find((mark) => target instanceof Node && mark.element.contains(target));
  }

  preview(cluster: number | null): void {
    if (cluster === this.previewed) return;
    this.previewed = cluster;
    this.shell.redraw();
  }

  leave(): void {
    this.preview(null);
    this.shell.tooltip.hide();
  }

  click(cluster: number, event: MouseEvent | KeyboardEvent): void {
    const add = adds(event);
    const selected = afterClick(this.isNarrowed && !add ? [] : this.selected, cluster, add);
    if (!selected.includes(cluster)) this.preview(null);
    if (add) this.shell.store.set({ selected });
    else this.afresh({ selected });
    // A notebook takes a Shift-click for itself, and a near miss focuses nothing.
    this.elementOf(cluster)?.focus({ preventScroll: true });
  }

  clear(): void {
    this.leave();
    if (this.selected.length || this.isNarrowed) this.afresh();
  }

  /** Give the marks their roles and states. Call it on every drawing. */
  decorate(marks: readonly ClusterMark[]): void {
    this.marks = marks;
    if (!marks.some((mark) => mark.cluster === this.previewed)) this.previewed = null;
    const selected = new Set(this.selected);
    const stop = marks.find((mark) => mark.cluster === this.tabStop) ?? marks[0];
    for (const mark of marks) {
      attributes(mark.element, {
        "data-cluster": mark.cluster,
        "data-previewed": mark.cluster === this.previewed ? "" : null,
        role: "button",
        "aria-pressed": selected.has(mark.cluster),
        "aria-label": mark.label,
        tabindex: mark === stop || (mark.panel != null && mark.cluster === stop.cluster) ? 0 : -1,
      });
    }
  }

  private press(event: KeyboardEvent): void {
    if (event.defaultPrevented) return;
    const mark = this.markOf(event.target);
    const beside = this.marks.filter((each) => each.panel === mark?.panel);
    const next = mark && afterKey(beside, mark.cluster, event.key);
    if (event.key === "Escape") this.clear();
    else if (mark && (event.key === "Enter" || event.key === " ")) this.click(mark.cluster, event);
    else if (next) next.element.focus();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }
}
