/** What lies under the marks: contours in two dimensions, a box with stems in three. */

import { svg } from "../core/dom";
import { css, THEME, type Theme } from "../core/theme";
import { toPixels, type Viewport } from "../core/viewport";
import { pixelOf } from "../points/cloud";
import type { GroupScene } from "../scenes";
import type { Projection, SeenMarks } from "./turning";

/** How strongly each level's line is drawn. */
export function contourOpacity(level: number): number {
  return (THEME.contour_opacity as Record<number, number>)[level];
}

export function colorOf(scene: GroupScene, theme: Theme, cluster: number): string {
  return css(theme.palette[scene.colors[cluster]]);
}

export function contourShapes(scene: GroupScene, view: Viewport, theme: Theme): SVGElement[] {
  return scene.contours.map(({ cluster, level, corners }) => {
    const points = [];
    for (let i = 0; i < corners.length; i += 2) {
      points.push(toPixels(view, corners[i], corners[i + 1]).map((value) => value.toFixed(1)));
    }
    const color = colorOf(scene, theme, cluster);
    return svg("polygon", {
      class: "perclust-contour",
      points: points.join(" "),
      fill: color,
      stroke: color,
      "stroke-opacity": contourOpacity(level),
      "data-level": level,
    });
  });
}

/** The edges of the data's box, a grid on its floor, and a stem from each prototype down to it. */
export function depthCues(
  marks: SeenMarks,
  scene: GroupScene,
  project: Projection,
  view: Viewport,
  theme: Theme,
): SVGElement[] {
  const pixel = (x: number, y: number, z: number): number[] => toPixels(view, ...project(x, y, z));
  const inBox = (...shares: number[]): number[] => {
    const [x, y, z] = shares.map((share, axis) => 0.5 + (share - 0.5) * marks.box[axis]);
    return pixel(x, y, z);
  };
  const line = ([x1, y1]: number[], [x2, y2]: number[], kind: string): SVGElement =>
    svg("line", { class: `perclust-${kind}`, x1, y1, x2, y2 });
  const parts: SVGElement[] = [];
  for (const at of [0.25, 0.5, 0.75]) {
    parts.push(line(inBox(at, 0, 0), inBox(at, 0, 1), "floor"));
    parts.push(line(inBox(0, 0, at), inBox(1, 0, at), "floor"));
  }
  for (const a of [0, 1]) {
    for (const b of [0, 1]) {
      parts.push(line(inBox(0, a, b), inBox(1, a, b), a ? "floor" : "box"));
      parts.push(line(inBox(b, a, 0), inBox(b, a, 1), a ? "floor" : "box"));
      parts.push(line(inBox(a, 0, b), inBox(a, 1, b), "floor"));
    }
  }
  const { number, x, y } = scene.centroids;
  scene.z?.forEach((z, i) => {
    const [cx, cy] = pixel(x[i], 0.5 - marks.box[1] / 2, z);
    const color = colorOf(scene, theme, number[i]);
    const stem = line(pixel(x[i], y[i], z), [cx, cy], "stem");
    stem.setAttribute("stroke", color);
    parts.push(stem, svg("circle", { cx, cy, r: 1.75, fill: color }));
  });
  return parts;
}

/** An arrowhead at the origin that points to the right. */
export const ARROWHEAD = "M4,-3.5L10,0L4,3.5Z";
/** Marks beyond the edge that lie within this many pixels share an arrowhead. */
const ARROW_SPACING = 7;

/** Arrowheads for the marks that lie beyond it. */
export function beyondCues(marks: SeenMarks, view: Viewport, theme: Theme): SVGElement[] {
  if (marks.beyond.length === 0) return [];
  const [middleX, middleY] = toPixels(view, marks.width / 2, marks.height / 2);
  const heads = new Map<string, SVGElement>();
  for (const mark of marks.beyond) {
    const [x, y] = pixelOf(marks, mark, view);
    const patch = `${Math.round(x / ARROW_SPACING)},${Math.round(y / ARROW_SPACING)}`;
    if (heads.has(patch)) continue;
    const rise = marks.is_strip && !marks.z ? 0 : y - middleY;
    const angle = (Math.atan2(rise, x - middleX) * 180) / Math.PI;
    const transform = `translate(${x},${y}) rotate(${angle})`;
    const fill = css(theme.palette[marks.color[mark]]);
    heads.set(patch, svg("path", { class: "perclust-beyond", d: ARROWHEAD, transform, fill }));
  }
  return [...heads.values()];
}
