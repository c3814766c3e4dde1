/** The plot's stack of layers, and the layout that they are all drawn in. */

import { attributes, html, prefersStill, svg, whenChanged } from "../core/dom";
import { textWidth } from "../core/text";
import type { FieldsScene, ParallelMarks } from "../scenes";
import { Axes, axisLabels, leftTexts, titleOf } from "./axes";
import { BARS_ROOM, BandShapes } from "./band-shapes";
import { countLabel } from "./blocks";
import { drawCorrelations } from "./correlations";
import { type Geometry, layOut } from "./geometry";
import { Layer } from "./layer";
import { type Layout, restingLayout, Transition } from "./layout";
import type { State } from "./state";

function layoutOf(
  { axes }: ParallelMarks,
  width: number,
  height: number,
  textScale: number,
): Geometry {
  const counts = axes.flatMap((axis) => [...(axis.levels?.counts ?? [])]);
  const widest = (texts: string[]): number => Math.max(0, ...texts.map(textWidth(11 * textScale)));
  const labelWidth = widest(axes.flatMap(leftTexts)) + (counts.length ? 3 : 0);
  const smallest = axes.flatMap(({ levels }) => (levels ? [Math.min(...levels.counts)] : []));
  const rightRoom = Math.max(widest(smallest.map(countLabel)) + 10, BARS_ROOM);
  const hasGaps = axes.some((axis) => axis.n_gaps > 0);
  return layOut(
    {
      width,
      height,
      titles: axes.map(titleOf),
      labelWidth,
      numberWidth: widest(axes.filter(({ axis }) => axis.kind !== "category").flatMap(axisLabels)),
      hasGaps,
      hasBlocks: counts.length > 0,
      rightRoom,
      textScale,
    },
    textWidth(12 * textScale, 600),
  );
}

export class ParallelPlot {
  readonly bands = new BandShapes();
  readonly context = new Layer("context");
  readonly lines = new Layer("lines");
  readonly lit = new Layer("membership");
  /** Takes the pointer wherever no axis does. */
  readonly ground = svg("rect", { class: "perclust-ground", width: "100%", height: "100%" });
  readonly extremes = svg("g", { class: "perclust-crisp" });
  readonly outliers = svg("g", { class: "perclust-crisp", "data-layer": "outliers" });
  readonly stripes = svg("g", { class: "perclust-stripes" });
  readonly highlights = svg("g");
  readonly transition = new Transition();
  private readonly backdrop = svg("svg", { "aria-hidden": true }, this.bands.areas);
  private readonly overlay = svg("svg", { role: "group", "aria-label": "Parallel coordinates" });
  private readonly sheet = html("div", { class: "perclust-sheet", tabindex: -1 });
  private readonly correlations = svg("g");
  private axes: Axes | null = null;

  private readonly layoutOf = whenChanged((...parts: Parameters<typeof layoutOf>) => {
    const geometry = layoutOf(...parts);
    const size = { width: geometry.width, height: geometry.height };
    for (const picture of [this.backdrop, this.overlay]) attributes(picture, size);
    Object.assign(this.sheet.style, { width: `${size.width}px`, height: `${size.height}px` });
    return geometry;
  });
  private readonly resting = whenChanged(
    (
      geometry: Geometry,
      arranged: string,
      fields: FieldsScene | null,
      outliers: Int32Array | null,
      _holding: boolean,
    ) => {
      const [order, flipped] = JSON.parse(arranged);
      const { spare } = this.state.marks;
      const alike = spare && JSON.stringify(spare.settings) === JSON.stringify(fields?.settings);
      const known = fields ? [fields, ...(alike ? [spare] : [])] : [];
      const unbent = new Uint8Array(fields ? this.state.scene.fit.labels.length : 0);
      for (const mark of outliers ?? []) if (mark >= 0) unbent[mark] = 1;
      return { ...restingLayout(geometry, order, flipped, known), unbent };
    },
  );
  private readonly held = whenChanged((layout: Layout, axis: number, x: number) =>
    this.transition.held(layout, axis, x),
  );
  private readonly correlate = whenChanged((marks: ParallelMarks, layout: Layout) =>
    this.correlations.replaceChildren(...drawCorrelations(marks, layout)),
  );
  private readonly build = whenChanged((marks: ParallelMarks) => {
    this.axes?.group.remove();
    this.axes = null;
    return marks.axes;
  });

  constructor(private readonly state: State) {
    this.overlay.append(this.ground, this.bands.centers, this.extremes, this.outliers);
    this.overlay.append(this.stripes, this.bands.bars, this.highlights, this.correlations);
    const canvases = [this.context, this.lines, this.lit].map((layer) => layer.canvas);
    this.sheet.append(this.backdrop, ...canvases, this.overlay);
    state.shell.stage.append(html("div", { class: "perclust-scroller" }, this.sheet));
  }

  /** Move the axes on towards where the options put them, and draw them. */
  layout(fields: FieldsScene | null): Layout {
    const { state } = this;
    const { marks, shell } = state;
    const { held } = state.drafts;
    const geometry = this.layoutOf(marks, shell.width, shell.store.get("height"), shell.textScale);
    const arranged = JSON.stringify([state.order, state.flipped]);
    const target = this.resting(
      geometry,
      arranged,
      fields,
      fields && state.scene.outliers.marks,
      held !== undefined,
    );
    const free = this.transition.toward(target, performance.now(), prefersStill());
    const layout = held ? this.held(free, held.axis, held.x) : free;
    const axes = this.build(marks);
    if (!this.axes) {
      this.axes = new Axes(state, this.overlay, axes, layout);
      this.overlay.append(this.axes.group);
    }
    this.axes.draw(layout);
    this.correlate(marks, layout);
    return layout;
  }
}
