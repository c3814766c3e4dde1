/** Drawing a lasso or a box on a plot, in its pixels: by mouse, by touch or by keys. */
import "./lasso.css";
import type { Control } from "../core/controls";
import { attributes, html, svg } from "../core/dom";
import type { Plot } from "../core/plot";
import type { Shell } from "../core/shell";
import type { Point } from "./region";

type Shape = "lasso" | "box";

/** In pixels: the shortest drag, the gap between a lasso's corners, and the arrow keys' steps. */
const LEAST_DRAG = 6;
const STEP = 8;
const LONG_STEP = 40;
const MAX_CORNERS = 100;
const ARROWS: Record<string, Point> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const HINTS = {
  lasso: "Drag round rows to select them. Shift adds another region",
  box: "Drag a box round rows to select them. Alt-drag does so too",
};

/** A shape that is being drawn, and whether it adds to the region. */
export interface Draft {
  corners: Point[];
  adds: boolean;
}

function cornersOf(shape: Shape, path: Point[]): Point[] {
  const stride = Math.ceil(path.length / MAX_CORNERS);
  if (shape === "lasso") return path.filter((_, i) => i % stride === 0);
  const [[x0, y0], [x1, y1]] = [path[0], path[path.length - 1]];
  return [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ];
}

export class DrawingTool {
  draft: Draft | null = null;
  readonly cursor = svg("path", { class: "perclust-cursor", display: "none" });
  /** The shape that was asked for by a button. It comes before panning and scrolling. */
  private armed: Shape | null = null;
  private stroke: { shape: Shape; path: Point[]; adds: boolean } | null = null;
  /** Where the keys have moved to, while they draw. */
  private keyed: Point | null = null;
  private readonly plots: Plot[] = [];
  private readonly help = html("div", { class: "perclust-drawing-help", role: "status" });

  constructor(
    private readonly shell: Shell,
    /** The plot that is being drawn on. */
    private plot: Plot,
    private readonly isEnabled: () => boolean,
    private readonly finished: (draft: Draft) => void,
  ) {
    this.attach(plot);
  }

  /** Draw on one more plot, which must have the same viewport. */
  attach(plot: Plot): void {
    const { area } = plot;
    this.plots.push(plot);
    plot.yields = (event) => this.armed != null || event.shiftKey || event.altKey;
    area.addEventListener("pointerdown", (event) => this.start(event, plot));
    area.addEventListener("pointermove", (event) => this.drag(event));
    area.addEventListener("pointerup", () => this.release());
    area.addEventListener("pointercancel", () => this.cancel());
    area.addEventListener("keydown", (event) => this.press(event), { capture: true });
    area.addEventListener("blur", () => this.keyed && this.cancel());
  }

  control(): Control {
    const buttons = (["lasso", "box"] as const).map((shape) => {
      const label = shape === "lasso" ? "Lasso" : "Box";
      const button = html("button", { type: "button", title: HINTS[shape] }, label);
      // A click with no count of presses came from the keyboard.
      button.addEventListener("click", ({ detail }) => this.arm(shape, detail === 0));
      return { shape, button };
    });
    const group = { class: "perclust-segmented", role: "group", "aria-label": "Select a region" };
    const element = html("div", group, ...buttons.map(({ button }) => button));
    const refresh = (): void => {
      element.hidden = !this.isEnabled();
      if (element.hidden) this.armed = null;
      for (const { shape, button } of buttons) button.ariaPressed = String(shape === this.armed);
      for (const { area } of this.plots)
        area.classList.toggle("perclust-armed", this.armed != null);
    };
    return { element, refresh };
  }

  private arm(shape: Shape, byKeys: boolean): void {
    [this.plot] = this.plots;
    const { area } = this.plot;
    this.cancel();
    this.armed = shape === this.armed && !byKeys ? null : shape;
    if (!byKeys) return;
    area.focus({ preventScroll: true });
    area.append(this.help);
    this.help.textContent = "Arrows move, Space sets a corner, Enter ends, Esc cancels.";
    this.stroke = { shape, path: [], adds: false };
    this.moveTo([area.clientWidth / 2, area.clientHeight / 2]);
  }

  private start(event: PointerEvent, plot: Plot): void {
    this.cancel();
    this.plot = plot;
    const isMouse = event.pointerType === "mouse";
    const isFree = isMouse && (!this.plot.zoomed || this.plot.yields(event));
    if (!(this.isEnabled() && event.isPrimary && event.button === 0)) return;
    if (!(this.armed || isFree)) return;
    const shape = event.altKey ? "box" : (this.armed ?? "lasso");
    this.stroke = { shape, path: [this.plot.locate(event)], adds: event.shiftKey };
  }

  private drag(event: PointerEvent): void {
    const { stroke } = this;
    if (!stroke || this.keyed || !event.isPrimary || event.buttons === 0) return;
    const point = this.plot.locate(event);
    const [x, y] = stroke.path[stroke.path.length - 1];
    if (Math.hypot(point[0] - x, point[1] - y) >= LEAST_DRAG) stroke.path.push(point);
    else if (!this.draft) return;
    this.plot.area.setPointerCapture(event.pointerId);
    this.shell.tooltip.hide();
    this.sketch(point);
  }

  private release(): void {
    if (this.draft) {
      this.plot.swallowClick();
      this.plot.area.focus({ preventScroll: true });
    }
    this.finish();
  }

  private press(event: KeyboardEvent): void {
    const { keyed, stroke } = this;
    const { key, shiftKey } = event;
    if (key === "Escape" && (this.draft || keyed)) this.cancel();
    else if (!keyed || !stroke) return;
    else if (key in ARROWS) {
      const [dx, dy] = ARROWS[key].map((sign) => sign * (shiftKey ? LONG_STEP : STEP));
      this.moveTo([keyed[0] + dx, keyed[1] + dy]);
    } else if (key === "Enter" || (key === " " && stroke.shape === "box" && stroke.path.length)) {
      if (this.draft) this.draft.adds = shiftKey;
      this.finish();
    } else if (key === " " || key === "Backspace") {
      if (key === " ") stroke.path.push(keyed);
      else stroke.path.pop();
      this.moveTo(keyed);
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }

  private moveTo([x, y]: Point): void {
    const { clientWidth, clientHeight } = this.plot.area;
    this.keyed = [Math.min(Math.max(x, 0), clientWidth), Math.min(Math.max(y, 0), clientHeight)];
    attributes(this.cursor, { d: `M${this.keyed}m-9,0h18m-9,-9v18`, display: null });
    this.sketch(this.keyed);
  }

  /** Show the stroke as if it ended at a point. */
  private sketch(end: Point): void {
    if (!this.stroke) return;
    const { shape, path, adds } = this.stroke;
    const whole = path.at(-1) === end ? path : [...path, end];
    this.draft = path.length ? { corners: cornersOf(shape, whole), adds } : null;
    this.shell.redraw();
  }

  private finish(): void {
    const { draft } = this;
    this.cancel();
    if (draft && new Set(draft.corners.map(String)).size >= 3) this.finished(draft);
  }

  private cancel(): void {
    if (this.keyed) this.armed = null;
    this.draft = this.stroke = this.keyed = null;
    attributes(this.cursor, { display: "none" });
    this.help.remove();
    this.shell.redraw();
  }
}
