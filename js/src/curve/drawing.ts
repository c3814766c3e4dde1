/** The curve, its points, its splits, and the point in force with its tangent. */

import { svg } from "../core/dom";
import { legendEntry, legendItem } from "../core/legend";
import { toPixels, type Viewport } from "../core/viewport";
import type { CurvePoint, CurveScene } from "../scenes";
import { headingOf } from "./captions";

export function placeOf(
  scene: CurveScene,
  view: Viewport,
  point: { distortion: number; rate: number },
): [number, number] {
  const x = (point.distortion / scene.x_axis.high) * scene.width;
  return toPixels(view, x, (point.rate / scene.y_axis.high) * scene.height);
}

function diamond(x: number, y: number): SVGElement {
  return svg("path", { class: "perclust-curve-split", d: `M${x},${y - 5}l5,5l-5,5l-5,-5z` });
}

/** At its optimum a fit trades β nats for a unit of distortion, which is the curve's slope. */
function tangent(scene: CurveScene, view: Viewport, point: CurvePoint, beta: number): SVGElement {
  const [x, y] = placeOf(scene, view, point);
  const ahead = { distortion: point.distortion + 1, rate: point.rate - beta / Math.LN2 };
  const [farX, farY] = placeOf(scene, view, ahead);
  const reach = 70 / Math.hypot(farX - x, farY - y);
  const [dx, dy] = [(farX - x) * reach, (farY - y) * reach];
  const ends = { x1: x - dx, y1: y - dy, x2: x + dx, y2: y + dy };
  return svg("line", { class: "perclust-curve-tangent", ...ends });
}

export function drawCurve(group: SVGGElement, scene: CurveScene, view: Viewport): void {
  const { current } = scene;
  const places = scene.points.map((point) => placeOf(scene, view, point));
  const [x, y] = placeOf(scene, view, current);
  const flipped = x > view.width - 80 * view.textScale;
  const label = {
    class: "perclust-curve-label",
    x: x + (flipped ? 4 : 12),
    y: Math.max(y - (flipped ? 14 : 8), 14 * view.textScale),
    "text-anchor": flipped ? "end" : "start",
  };
  group.replaceChildren(
    svg("polyline", { class: "perclust-curve-line", points: places.join(" ") }),
    ...places.map(([cx, cy]) => svg("circle", { class: "perclust-curve-dot", cx, cy, r: 3.2 })),
    ...scene.splits.map((split) => diamond(...placeOf(scene, view, split))),
    ...(current.beta == null ? [] : [tangent(scene, view, current, current.beta)]),
    svg("circle", { class: "perclust-curve-now", cx: x, cy: y, r: 6.5 }),
    svg("text", label, headingOf(current)),
  );
}

export function curveLegend(scene: CurveScene): HTMLElement {
  const item = (mark: SVGElement, text: string): HTMLElement =>
    legendItem(svg("svg", { width: 14, height: 14, "aria-hidden": true }, mark), text);
  const dot = (kind: string, r: number): SVGElement =>
    svg("circle", { class: `perclust-curve-${kind}`, cx: 7, cy: 7, r });
  const slope = svg("line", { class: "perclust-curve-tangent", x1: 1, y1: 1, x2: 13, y2: 13 });
  return legendEntry(
    "",
    item(dot("dot", 3.2), "a fit"),
    item(dot("now", 6), "now"),
    ...(scene.current.beta == null ? [] : [item(slope, "slope −β / ln 2")]),
    ...(scene.splits.length ? [item(diamond(7, 7), "a cluster splits")] : []),
  );
}
