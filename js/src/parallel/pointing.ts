/** What the pointer does between the axes: it previews and selects bands, and names lines. */

import { svg } from "../core/dom";
import type { Selection } from "../core/selection";
import { brief } from "../core/text";
import { axisScale } from "../core/ticks";
import { type Fact, factsOf } from "../core/tooltip";
import type { Names } from "../explain/names";
import type { AxisMarks, Details } from "../scenes";
import { bandAt, bandFacts } from "./bands";
import { showsClusters } from "./coloring";
import { straightened } from "./crisp";
import { lineNear, linePath } from "./curves";
import { placeIn } from "./drag";
import type { Layout } from "./layout";
import { GAP, TOP } from "./scene";
import type { State } from "./state";

const MAX_FACTS = 16;
const OUTLIER_REACH = 2;

export interface Pointable {
  layout: Layout;
  bands: boolean;
  /** The lines that stay in sight when nothing is previewed, and their p(c|x) if that varies. */
  rows: Uint32Array | null;
  opacity: ArrayLike<number> | null;
}

type At = { clientX: number; clientY: number };

/** A value read off its axis, for when the row's own is not in the browser. */
function readOff({ axis, heights, constant }: AxisMarks, row: number): Fact {
  if (heights[row] === GAP) return [axis.title, "missing"];
  const value = axisScale(axis).invert(heights[row] / TOP);
  if (axis.kind === "category") return [axis.title, axis.categories[Math.round(value)]];
  const date = (): string => new Date(value).toISOString().slice(0, 16).replace("T", " ");
  return [axis.title, constant ?? `≈ ${axis.kind === "date" ? date() : brief(value)}`];
}

export class Pointing {
  readonly line = svg("g", { class: "perclust-pointed-line" });
  private shown: Pointable | null = null;
  private row = -1;
  private timer = 0;

  constructor(
    private readonly state: State,
    private readonly selection: Selection,
    private readonly ground: SVGElement,
    private readonly names: Names,
  ) {
    ground.addEventListener("pointermove", (event) => {
      if (event.pointerType !== "touch") this.hover(event);
    });
    ground.addEventListener("pointerleave", ({ pointerType }) => {
      if (pointerType !== "touch") this.leave();
    });
    ground.addEventListener("click", (event) => this.click(event));
    state.shell.signal.addEventListener("abort", () => clearTimeout(this.timer));
  }

  follow(shown: Pointable): void {
    const stale = shown.layout !== this.shown?.layout || shown.rows !== this.shown.rows;
    if (stale && this.line.firstChild) this.leave();
    this.shown = shown;
  }

  describe(cluster: number, at: At): void {
    const { bands } = this.state.scene.fit;
    const [share, ...values] = bandFacts(bands, bands.number.indexOf(cluster), this.state.order);
    this.state.shell.tooltip.show(at, this.names.title(cluster), [
      share,
      ...this.nearest(values, at),
    ]);
  }

  /** Of one fact for each axis, as many as fit a tooltip, from around the pointer. */
  private nearest(facts: Fact[], at: At): Fact[] {
    const { left = 0, gap = 1 } = this.shown?.layout.geometry ?? {};
    const place = (at.clientX - this.ground.getBoundingClientRect().left - left) / gap;
    const first = Math.max(
      Math.min(Math.round(place - MAX_FACTS / 2), facts.length - MAX_FACTS),
      0,
    );
    return facts.slice(first, first + MAX_FACTS);
  }

  /** Where lines are in sight they are what is pointed at, and a band only by its centre line. */
  private clusterAt(event: MouseEvent, anywhere: boolean): number | null {
    if (!this.shown?.bands) return null;
    const { bands } = this.state.scene.fit;
    const found = bandAt(this.shown.layout, bands, placeIn(this.ground, event), 6);
    return found && (anywhere || found.distance <= 6) ? bands.number[found.place] : null;
  }

  private hover(event: MouseEvent): void {
    if (!this.shown) return;
    const { layout, rows } = this.shown;
    const place = placeIn(this.ground, event);
    const outlier = this.clusterAt(event, false) == null ? this.outlierNear(layout, place) : -1;
    if (outlier >= 0) {
      this.showOutlier(outlier, event, layout);
      return;
    }
    const cluster = this.clusterAt(event, rows == null);
    const row = cluster == null && rows ? lineNear(layout, this.state.axes, rows, place, 5) : -1;
    this.ground.style.cursor = cluster == null ? "" : "pointer";
    if (row >= 0 && row === this.row) return;
    this.hideLine();
    this.selection.preview(cluster);
    if (cluster != null) this.describe(cluster, event);
    else if (row >= 0) this.showLine(row, event, this.shown);
    else this.state.shell.tooltip.hide();
  }

  private click(event: MouseEvent): void {
    const cluster = this.clusterAt(event, true);
    if (cluster != null) this.selection.click(cluster, event);
    else if (this.shown?.bands) this.selection.clear();
    else this.hover(event); // a finger has no other way to ask about a line
  }

  private outlierNear(layout: Layout, place: [number, number]): number {
    const rows = Uint32Array.from(this.state.scene.outliers.labels.keys());
    return lineNear(straightened(layout), this.state.outlierAxes, rows, place, OUTLIER_REACH);
  }

  private showOutlier(outlier: number, at: At, layout: Layout): void {
    const { scene, shell, outlierAxes } = this.state;
    this.hideLine();
    this.selection.preview(null);
    this.trace(linePath(straightened(layout), outlierAxes, outlier));
    const facts = factsOf(scene.outliers.details, outlier);
    shell.tooltip.show(at, "Outlier", this.arranged(facts, at, layout));
  }

  private trace(d: string): void {
    this.line.replaceChildren(svg("path", { class: "perclust-casing", d }), svg("path", { d }));
  }

  /** A row's facts end with those of the axes, in the table's order; this gives the screen's. */
  private arranged(facts: Fact[], at: At, { order }: Layout): Fact[] {
    const own = facts.length - order.length;
    const values = order.map((axis) => facts[own + axis]);
    return [...facts.slice(0, own), ...this.nearest(values, at)];
  }

  private showLine(row: number, at: At, { layout, opacity }: Pointable): void {
    const { marks, scene, shell } = this.state;
    this.row = row;
    this.trace(linePath(layout, this.state.axes, row));
    const extras: Fact[] = [];
    if (showsClusters(this.state)) extras.push(["Cluster", String(scene.fit.labels[row])]);
    if (opacity && scene.fit.memberships)
      extras.push(["membership", (opacity[row] / 255).toFixed(2)]);
    const show = (facts: Fact[]): void =>
      shell.tooltip.show(at, "", [...this.arranged(facts, at, layout), ...extras]);
    if (marks.details) {
      show(factsOf(marks.details, row));
      return;
    }
    show(marks.axes.map((axis) => readOff(axis, row)));
    this.timer = window.setTimeout(() => {
      shell.store.ask<Details | null>({ mark: row, marks_id: marks.id }, (details) => {
        if (details && this.row === row) show(factsOf(details, 0));
      });
    }, 60);
  }

  private hideLine(): void {
    clearTimeout(this.timer);
    this.row = -1;
    this.line.replaceChildren();
  }

  private leave(): void {
    this.hideLine();
    this.selection.leave();
  }
}
