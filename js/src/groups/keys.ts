/** The legend of a group map. */

import { attributes, svg } from "../core/dom";
import { areaKey, legendEntry, legendItem, opacityKey, swatch } from "../core/legend";
import { shortened, textWidth } from "../core/text";
import type { Theme } from "../core/theme";
import type { Viewport } from "../core/viewport";
import { unitRadius } from "../points/discs";
import type { GroupMarks, GroupScene } from "../scenes";
import { ARROWHEAD, colorOf, contourOpacity } from "./guides";
import { arcPath } from "./join-shapes";

function sample(shape: SVGElement): SVGElement {
  return svg("svg", { width: 16, height: 14, "aria-hidden": true }, shape);
}

function colorKey(scene: GroupScene, theme: Theme): HTMLElement {
  const clusters = [...scene.centroids.number];
  const distinct = new Set(clusters.map((cluster) => scene.colors[cluster])).size;
  if (distinct < clusters.length) return legendEntry("Colour: likeliest cluster", "colours repeat");
  const measure = textWidth();
  const items = clusters.map((cluster) => {
    const name = shortened(scene.names[cluster], 130, measure);
    const item = legendItem(swatch(colorOf(scene, theme, cluster)), name);
    return attributes(item, { "data-name-of": cluster });
  });
  return legendEntry("Colour: likeliest cluster", ...items);
}

function contourKey(scene: GroupScene): HTMLElement {
  const levels = [...new Set(scene.contours.map((contour) => contour.level))];
  const items = levels.map((level) => {
    const line = { x2: 16, y1: 7, y2: 7, "stroke-opacity": contourOpacity(level) };
    return legendItem(sample(svg("line", { ...line, stroke: "currentColor" })), String(level));
  });
  return legendEntry("Contours: top probability", ...items);
}

function confusionKey(scene: GroupScene): HTMLElement {
  const measure = textWidth();
  const line = svg("line", { class: "perclust-confused", x2: 16, y1: 7, y2: 7 });
  const pairs = scene.confused.map((pair) =>
    pair.map((cluster) => shortened(scene.names[cluster], 90, measure)).join("–"),
  );
  return legendEntry("Most confused", legendItem(sample(line), pairs.join(", ")));
}

function errorKeys(showErrors: boolean): HTMLElement[] {
  const cross = svg("path", { d: "M5,4L11,10M5,10L11,4", stroke: "var(--perclust-ink)" });
  const arc = svg("path", { class: "perclust-missed", d: arcPath({ x: 7, y: 7, radius: 3 }, 0.4) });
  return [
    ...(showErrors ? [legendItem(sample(cross), "An error")] : []),
    legendItem(sample(arc), "Share of a class that is missed"),
  ];
}

function stripKey(): HTMLElement {
  const d = "M8,1V13M5,4L8,1L11,4M5,10L8,13L11,10";
  const arrows = svg("path", { d, fill: "none", stroke: "currentColor" });
  return legendItem(sample(arrows), "Up and down has no meaning: rows are spread out to be seen");
}

export function groupKeys(
  scene: GroupScene,
  marks: GroupMarks,
  view: Viewport,
  theme: Theme,
  showContours: boolean,
  showMisfits: boolean,
  showErrors: boolean,
): HTMLElement[] {
  const { centroids } = scene;
  const arrow = svg("path", { d: ARROWHEAD, transform: "translate(2,7)", fill: "currentColor" });
  const ring = (kind: string, label: string): HTMLElement =>
    legendItem(sample(svg("circle", { class: `perclust-${kind}`, cx: 8, cy: 7, r: 5 })), label);
  return [
    ...(scene.confused.length ? [confusionKey(scene)] : []),
    ...(scene.errors?.count.length ? errorKeys(showErrors) : []),
    ...(marks.is_strip ? [stripKey()] : []),
    colorKey(scene, theme),
    areaKey(Math.max(...centroids.weight), unitRadius(centroids, view)),
    opacityKey("var(--perclust-muted)"),
    ...(showContours && scene.contours.length ? [contourKey(scene)] : []),
    ...(showMisfits ? [ring("misfit", `Poorly fitted: map error above ${scene.misfit_kl}`)] : []),
    ...(marks.beyond.length ? [legendItem(sample(arrow), "Rows beyond the edge")] : []),
    ...(scene.overlaps.length ? [ring("overlap", "Clusters that overlap")] : []),
  ];
}
