/** The two axes of a plot, with their grid. */
import type { AxisScene } from "../scenes";
import { svg } from "./dom";
import type { Margins } from "./plot";
import { shortened, textWidth } from "./text";
import { spaced, ticksOf } from "./ticks";
import { PADDING, toPixels, toScreen, type Viewport } from "./viewport";

export interface AxesScene {
  x_axis: AxisScene;
  y_axis: AxisScene;
  width: number;
  height: number;
  /** The axes beyond whose ends rows are left out. */
  cropped?: readonly string[];
}

/** In pixels, at the default size of text. */
const WIDEST_LABEL = 104;
const TITLE_ROOM = 24;

/** The title, with a scale that is not linear. views/base/axes.py has the same rule. */
export function scaledTitle({ title, scale }: AxisScene): string {
  if (scale === "linear") return title;
  // Brackets, as around a unit, are not followed by a second pair.
  return /[([]/.test(title) ? `${title}, ${scale} scale` : `${title} (${scale})`;
}

/** Room for the labels of the whole y axis, and for the extra digit that zooming brings. */
export function axesMargins(scene: AxesScene, textScale: number): Margins {
  const width = textWidth();
  const labels = ticksOf(scene.y_axis, -PADDING, 1 + PADDING, 8).map((tick) => width(tick.label));
  const widest = Math.min(Math.max(18, ...labels) + 7, WIDEST_LABEL);
  const scaled = (pixels: number): number => Math.ceil(pixels * textScale);
  return {
    left: scaled(widest + TITLE_ROOM),
    top: scaled(6),
    right: scaled(10),
    bottom: scaled(40),
  };
}

/** `reserved` pixels at the far end of each axis are left free of its title. */
export function drawAxes(
  group: SVGGElement,
  scene: AxesScene,
  view: Viewport,
  margins: Margins,
  reserved = 0,
): void {
  group.replaceChildren(
    ...gridOf(scene, view, margins),
    ...axisTitles(scene, view, margins, reserved),
  );
}

/** One plot's frame and grid, with the labels of the axes that are `labeled`. */
export function gridOf(
  scene: AxesScene,
  view: Viewport,
  margins: Margins,
  labeled = { x: true, y: true },
): SVGElement[] {
  const { textScale } = view;
  const width = textWidth(11 * textScale);
  const [left, bottom] = toScreen(view, 0, view.height);
  const [right, top] = toScreen(view, view.width, 0);
  const xAt = (at: number): number => toPixels(view, at * scene.width, 0)[0];
  const yAt = (at: number): number => toPixels(view, 0, at * scene.height)[1];
  const count = (length: number, each: number): number =>
    Math.max(Math.round(length / each / textScale), 3);
  const parts: SVGElement[] = [];
  const rule = (x1: number, y1: number, x2: number, y2: number): SVGElement =>
    svg("line", { class: "perclust-grid", x1, y1, x2, y2 });
  const label = (text: string, x: number, y: number, anchor: string): SVGElement =>
    svg("text", { class: "perclust-tick", x, y, "text-anchor": anchor }, text);

  const xTicks = ticksOf(
    scene.x_axis,
    left / scene.width,
    right / scene.width,
    count(view.width, 80),
  );
  const room = Math.max(view.width / xTicks.length - 8, 48 * textScale);
  if (scene.x_axis.kind === "category") {
    for (const tick of xTicks) tick.label = shortened(tick.label, room, width);
  }
  for (const tick of spaced(xTicks, xAt, (each) => width(each.label) + 8)) {
    const x = xAt(tick.at);
    const half = width(tick.label) / 2;
    const inside = Math.min(Math.max(x, half - margins.left), view.width + margins.right - half);
    parts.push(rule(x, 0, x, view.height));
    if (labeled.x) parts.push(label(tick.label, inside, view.height + 15 * textScale, "middle"));
  }

  const yTicks = ticksOf(
    scene.y_axis,
    bottom / scene.height,
    top / scene.height,
    count(view.height, 64),
  );
  for (const tick of spaced(yTicks, yAt, () => 15 * textScale)) {
    const y = yAt(tick.at);
    const named = scene.y_axis.kind === "category";
    const text = named
      ? shortened(tick.label, margins.left - TITLE_ROOM * textScale, width)
      : tick.label;
    parts.push(rule(0, y, view.width, y));
    if (labeled.y) parts.push(label(text, -6, y + 4 * textScale, "end"));
  }
  return [
    ...croppedMargins(scene, view),
    ...parts,
    svg("rect", { class: "perclust-frame", width: view.width, height: view.height }),
  ];
}

/** Unshaded, the margins beyond a domain would seem to hold no rows. */
function croppedMargins(scene: AxesScene, view: Viewport): SVGElement[] {
  const { cropped = [] } = scene;
  if (cropped.length === 0) return [];
  const corners = [toPixels(view, 0, scene.height), toPixels(view, scene.width, 0)];
  const span = (axis: string, side: number, length: number): number[] =>
    cropped.includes(axis)
      ? corners.map((corner) => Math.min(Math.max(corner[side], 0), length))
      : [0, length];
  const [left, right] = span("x", 0, view.width);
  const [top, bottom] = span("y", 1, view.height);
  const d = `M0,0H${view.width}V${view.height}H0Z M${left},${top}H${right}V${bottom}H${left}Z`;
  return [svg("path", { class: "perclust-cropped", d })];
}

/** The titles of the axes of plots that together are as large as `view`. */
export function axisTitles(
  scene: AxesScene,
  view: Pick<Viewport, "width" | "height" | "textScale">,
  margins: Margins,
  reserved: number,
): SVGElement[] {
  const { textScale } = view;
  const titleWidth = textWidth(12 * textScale, 600);
  /** `place` gives the transform for a title whose middle is so far along its axis. */
  const title = (axis: AxisScene, length: number, place: (at: number) => string): SVGElement => {
    const text = shortened(scaledTitle(axis), length - reserved, titleWidth);
    const transform = place(Math.min(length / 2, length - reserved - titleWidth(text) / 2));
    return svg("text", { class: "perclust-axis-title", transform, "text-anchor": "middle" }, text);
  };
  return [
    title(scene.x_axis, view.width, (at) => `translate(${at},${view.height + 34 * textScale})`),
    title(
      scene.y_axis,
      view.height,
      (at) => `translate(${12 * textScale - margins.left},${view.height - at}) rotate(-90)`,
    ),
  ];
}
