/** The plot's stack of layers, and the pose that they are all drawn in. */
import { attributes, html, prefersStill, svg, whenChanged } from "../core/dom";
import { textWidth } from "../core/text";
import { Axes, axisTicks, titleOf } from "./axes";
import { BandShapes } from "./bands";
import { Layer } from "./layer";
import { type Layout, layOut } from "./layout";
import { Glide, type Pose, restingPose } from "./pose";
import type { FieldsScene, ParallelMarks } from "./scene";
import type { State } from "./state";

function layoutOf({ axes }: ParallelMarks, width: number, height: number): Layout {
  const labels = axes.flatMap((axis) => [
    ...axisTicks(axis, 6).map((tick) => tick.label),
    axis.n_gaps ? "missing" : "",
  ]);
  const labelWidth = Math.max(...labels.map(textWidth()));
  const hasGaps = axes.some((axis) => axis.n_gaps > 0);
  return layOut(
    { width, height, titles: axes.map(titleOf), labelWidth, hasGaps },
    textWidth(12, 600),
  );
}

export class ParallelPlot {
  readonly bands = new BandShapes();
  readonly context = new Layer("context");
  readonly lines = new Layer("lines");
  readonly lit = new Layer("membership");
  /** Takes the pointer wherever no axis does. */
  readonly ground = svg("rect", { class: "perclust-ground", width: "100%", height: "100%" });
  readonly highlights = svg("g");
  readonly glide = new Glide();
  private readonly backdrop = svg("svg", { "aria-hidden": true }, this.bands.areas);
  private readonly overlay = svg("svg", { role: "group", "aria-label": "Parallel coordinates" });
  private readonly sheet = html("div", { class: "perclust-sheet", tabindex: -1 });
  private axes: Axes | null = null;

  private readonly layoutOf = whenChanged((marks: ParallelMarks, width: number, height: number) => {
    const layout = layoutOf(marks, width, height);
    const size = { width: layout.width, height: layout.height };
    for (const picture of [this.backdrop, this.overlay]) attributes(picture, size);
    Object.assign(this.sheet.style, { width: `${size.width}px`, height: `${size.height}px` });
    return layout;
  });
  private readonly resting = whenChanged(
    (layout: Layout, arranged: string, fields: FieldsScene | null, _holding: boolean) => {
      const [order, flipped] = JSON.parse(arranged);
      const { spare } = this.state.marks;
      const alike = spare && JSON.stringify(spare.settings) === JSON.stringify(fields?.settings);
      return restingPose(layout, order, flipped, fields ? [fields, ...(alike ? [spare] : [])] : []);
    },
  );
  private readonly held = whenChanged((pose: Pose, axis: number, x: number) =>
    this.glide.held(pose, axis, x),
  );
  private readonly build = whenChanged((marks: ParallelMarks) => {
    this.axes?.group.remove();
    this.axes = null;
    return marks.axes;
  });

  constructor(private readonly state: State) {
    this.overlay.append(this.ground, this.bands.centres, this.highlights);
    const canvases = [this.context, this.lines, this.lit].map((layer) => layer.canvas);
    this.sheet.append(this.backdrop, ...canvases, this.overlay);
    state.shell.stage.append(html("div", { class: "perclust-scroller" }, this.sheet));
  }

  /** Move the axes on towards where the options put them, and draw them. */
  pose(fields: FieldsScene | null): Pose {
    const { state } = this;
    const { marks, shell } = state;
    const { held } = state.drafts;
    const layout = this.layoutOf(marks, shell.width, shell.store.get("height"));
    const arranged = JSON.stringify([state.order, state.flipped]);
    const target = this.resting(layout, arranged, fields, held !== undefined);
    const free = this.glide.toward(target, performance.now(), prefersStill());
    const pose = held ? this.held(free, held.axis, held.x) : free;
    const axes = this.build(marks);
    if (!this.axes) {
      this.axes = new Axes(state, this.overlay, axes, pose);
      this.overlay.append(this.axes.group);
    }
    this.axes.draw(pose);
    return pose;
  }
}
