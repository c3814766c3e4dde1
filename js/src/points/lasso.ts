/** A plot's region: drawn by the user, kept in the data's units, and tested against the marks. */
import { attributes, svg, whenChanged } from "../core/dom";
import type { Plot } from "../core/plot";
import type { Selection } from "../core/selection";
import type { Shell } from "../core/shell";
import { toPixels, toScreen, type Viewport } from "../core/viewport";
import { type Draft, DrawingTool } from "./drawing-tool";
import {
  marksInside,
  outlinesOf,
  type Point,
  polygonsOf,
  type Region,
  type RegionAxes,
  valueAt,
} from "./region";

/** A corner keeps the digits that tell this many pixels. */
const PRECISION = 0.25;

/** The marks where they truly lie, from 0 to 65535 along axes of length `width` and `height`. */
export interface RegionFrame {
  axes: RegionAxes;
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  width: number;
  height: number;
}

function onAxes(corners: Point[], { width, height }: RegionFrame, view: Viewport): Point[] {
  return corners.map((corner) => {
    const [x, y] = toScreen(view, ...corner);
    return [x / width, y / height];
  });
}

export class Lasso {
  readonly group = svg("g", { class: "perclust-region", "aria-hidden": true });
  readonly tool: DrawingTool;
  private readonly paths = [svg("path", { class: "perclust-outline" })];
  private shown: { frame: RegionFrame; view: Viewport } | null = null;
  private readonly settled = whenChanged((region: string, axes: RegionAxes) =>
    outlinesOf(JSON.parse(region), axes),
  );
  private readonly inside = whenChanged(marksInside);

  constructor(
    private readonly shell: Shell,
    plot: Plot,
    private readonly selection: Selection,
  ) {
    selection.narrowing.region = null;
    const keep = (draft: Draft): void => this.keep(draft);
    this.tool = new DrawingTool(shell, plot, () => this.shown != null, keep);
    this.group.append(this.paths[0], this.tool.cursor);
  }

  /** Let a twin of the plot draw and show the region too. Returns what goes on its overlay. */
  attach(plot: Plot): SVGElement {
    const path = svg("path", { class: "perclust-outline" });
    this.paths.push(path);
    this.tool.attach(plot);
    return svg("g", { class: "perclust-region", "aria-hidden": true }, path);
  }

  /** Whether a shape is being drawn that will replace the whole selection. */
  get isReplacing(): boolean {
    return this.tool.draft?.adds === false;
  }

  /** Returns which marks are inside, or null if there is no region. With no frame it is off. */
  draw(frame: RegionFrame | null, view: Viewport): Uint8Array | null {
    if ((frame == null) !== (this.shown == null)) this.shell.redraw(); // for the buttons
    this.shown = frame && { frame, view };
    const outlines = frame ? this.outlines(frame, view) : [];
    const { width = 0, height = 0 } = frame ?? {};
    const pixels = ([x, y]: Point): Point => toPixels(view, x * width, y * height);
    const paths = outlines.map((outline) => `M${outline.map(pixels).join("L")}Z`);
    for (const path of this.paths) attributes(path, { d: paths.join("") || null });
    return frame && this.inside(outlines, frame);
  }

  private get region(): Region | null {
    return this.shell.store.get("region");
  }

  private outlines(frame: RegionFrame, view: Viewport): Point[][] {
    const { draft } = this.tool;
    const settled = this.settled(JSON.stringify(this.region), frame.axes);
    if (!draft) return settled;
    return [...(draft.adds ? settled : []), onAxes(draft.corners, frame, view)];
  }

  private keep({ corners, adds }: Draft): void {
    if (!this.shown) return;
    const { frame, view } = this.shown;
    const steps = [frame.width, frame.height].map((length) => PRECISION / (view.scale * length));
    const polygon = onAxes(corners, frame, view).map((corner) =>
      corner.map((at, axis) => valueAt(frame.axes[axis], at, steps[axis])),
    );
    const earlier = polygonsOf(this.region);
    if (adds) this.shell.store.set({ region: earlier.length ? [...earlier, polygon] : polygon });
    else this.selection.afresh({ region: polygon });
  }
}
