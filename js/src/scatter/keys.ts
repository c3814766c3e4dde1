/** A scatterplot's legend. */

import { html, svg } from "../core/dom";
import {
  colorBar,
  legendEntry,
  legendItem,
  opacityKey,
  rampKey,
  roundShares,
} from "../core/legend";
import { percent } from "../core/text";
import { css, type Theme } from "../core/theme";
import type { Viewport } from "../core/viewport";
import { asClass } from "../explain/filters";
import { discScale } from "../points/discs";
import type { Lit } from "../points/point-plot";
import type { ChannelKey, ChannelValues, DiscLayout, ScatterMarks, ScatterScene } from "../scenes";
import { outlierMark, ringsOutliers, shareOf, trueCenterMark } from "./annotations";
import { glyphParts, LONGEST_SHADOW, ringOf } from "./centroids";
import { CHANNEL_NAMES, colorOf, isSized } from "./channel-values";
import { CONTOUR_STEP, type Crowding } from "./crowding";
import { rowRadius } from "./glyph-cloud";
import { glyphOf, polygonsOf, reachOf } from "./glyphs";

const MAX_LISTED = 40;
/** The radius of a sample of a designer's polygon, in pixels. */
const POLYGON_RADIUS = 11;

export function framed(reach: number, parts: SVGElement[]): SVGElement {
  const half = Math.ceil(reach + 1);
  const centered = svg("g", { transform: `translate(${half},${half})` }, ...parts);
  return svg("svg", { width: 2 * half, height: 2 * half, "aria-hidden": true }, centered);
}

function sample(channelValues: ChannelValues, i: number, radius: number): SVGElement {
  const glyph = glyphOf(channelValues, i, radius, 0.7);
  const depth = channelValues.depth?.[i];
  if (glyph.outline) {
    const disc = svg("circle", { class: "perclust-unit-disc", r: radius });
    return framed(radius, [disc, ...glyphParts(glyph, depth)]);
  }
  const reach = reachOf(polygonsOf(glyph)) + (depth ?? 0) * LONGEST_SHADOW;
  return framed(reach, glyphParts(glyph, depth));
}

function channelKey(key: ChannelKey, radii: number[], theme: Theme): HTMLElement {
  const { samples, labels, ramp, missing } = key.legend;
  const title = [CHANNEL_NAMES[key.option], key.title].filter(Boolean).join(": ");
  const color = colorOf(samples, theme, theme.summary);
  const gaps = missing
    ? [legendItem(framed(5, [svg("circle", { r: 5, fill: missing })]), "missing")]
    : [];
  if (ramp) {
    const stops = Array.from(samples.color ?? [], (_, i) => css(color(i)));
    const entry = colorBar(title, stops, key.ticks);
    entry.append(...gaps);
    return entry;
  }
  const items = labels.slice(0, MAX_LISTED).map((label, i) => {
    // Rows are drawn smaller than centroids, so a key to size shows both.
    const drawn = (
      isSized(samples) ? radii : [samples.outline ? POLYGON_RADIUS : samples.tilt ? 3 : 5]
    ).map((r) => sample(samples, i, r));
    const item = legendItem(html("span", { class: "perclust-samples" }, ...drawn), label);
    if (samples.color) item.style.setProperty("--perclust-color", css(color(i)));
    return key.classes.includes(label) ? asClass(item, key.column, label) : item;
  });
  if (key.classes.length) for (const gap of gaps) asClass(gap, key.column, "missing");
  const rest = labels.length > MAX_LISTED ? [`and ${labels.length - MAX_LISTED} more`] : [];
  return legendEntry(title, ...items, ...gaps, ...rest);
}

function ringKey(heaviest: number, unit: number, what: string): HTMLElement {
  const items = roundShares(Math.min(heaviest, (20 / unit) ** 2)).map((share) => {
    const { ring, outer } = ringOf(6, unit * Math.sqrt(share));
    return legendItem(framed(outer, [ring]), percent(share));
  });
  return legendEntry(`Ring area: ${what}`, ...items);
}

/** Discs of known p(c). Those too small to see are all drawn at one size, and the key says so. */
function areaKey(heaviest: number, unit: number, least: number | null, what: string): HTMLElement {
  const item = (share: number, label: string): HTMLElement => {
    const r = unit * Math.sqrt(share);
    return legendItem(framed(r, [svg("circle", { class: "perclust-disc", r })]), label);
  };
  const shares = roundShares(Math.min(heaviest, (24 / unit) ** 2));
  const items = shares.filter((s) => s > 1.2 * (least ?? 0)).map((s) => item(s, percent(s)));
  const smallest = least ? [item(least, `${percent(Number(least.toPrecision(2)))} or less`)] : [];
  return legendEntry(`Area: ${what}`, ...smallest, ...items);
}

function selectedItem(label: string): HTMLElement {
  return legendItem(framed(2, [svg("circle", { class: "perclust-linked-share", r: 2 })]), label);
}

function trueCenterKey(): HTMLElement {
  const disc = svg("circle", { class: "perclust-disc", cx: -4, r: 4 });
  const sample = framed(8, [disc, trueCenterMark({ x: -4, y: 0, radius: 4 }, 7, 0)]);
  return html(
    "div",
    { class: "perclust-key" },
    legendItem(sample, "moved disc and its true centre"),
  );
}

function linkedKey(): HTMLElement {
  const disc = svg("circle", { r: 6, fill: "none", stroke: "var(--perclust-summary)" });
  return legendEntry(
    "Selected in a linked view",
    selectedItem("rows"),
    legendItem(framed(7, [shareOf(6, 0.25), disc]), "share of a cluster"),
  );
}

/** The key to the area of discs or of rings, which stands for `what`; none if it shows no share. */
export function areaKeys(
  layout: DiscLayout,
  heaviest: number,
  view: Viewport,
  what: string,
): HTMLElement[] {
  const unit = discScale(view) * layout.unit;
  if (layout.style === "area") return [areaKey(heaviest, unit, layout.least_share, what)];
  return layout.style === "ring" ? [ringKey(heaviest, unit, what)] : [];
}

/** `ofDiscs` are the keys to the discs' areas and colours. */
export function scatterKeys(
  marks: ScatterMarks,
  scene: ScatterScene,
  view: Viewport,
  theme: Theme,
  selection: Lit["by"],
  crowding: Crowding,
  ofDiscs: HTMLElement[],
): HTMLElement[] {
  const { layout } = scene;
  const values = marks.channel_values;
  const scale = discScale(view);
  const radii = values ? [rowRadius(values, marks.x.length, view), scale * layout.largest] : [];
  const keys = marks.keys.map((key) => channelKey(key, radii, theme));
  keys.push(...ofDiscs);
  if (layout.moved.length) keys.push(trueCenterKey());
  if (!values?.color) {
    keys.push(
      rampKey(
        "Rows",
        theme.cloudRamp.map((shade) => css(shade)),
        "one",
        "densest",
      ),
    );
  }
  const deeper = theme.name === "light" ? "Darker" : "Paler";
  if (values && crowding === "shade") keys.push(legendEntry(deeper, "rows pile up"));
  if (values && crowding === "contours") {
    keys.push(legendEntry("Lines", `${CONTOUR_STEP} times denser inside each`));
  }
  if (values && crowding === "spots") {
    keys.push(legendEntry("Crowded", "one row is drawn in each spot; zoom in for more"));
  }
  if (scene.outliers.x.length) {
    const mark = outlierMark(0, 0, ringsOutliers(marks) ? 4 : 2, ringsOutliers(marks));
    keys.push(html("div", { class: "perclust-key" }, legendItem(framed(4, [mark]), "outlier")));
  }
  if (selection === "link") keys.push(linkedKey());
  if (selection === "rows" && !values?.color) keys.push(legendEntry("", selectedItem("selected")));
  if (selection === "clusters")
    keys.push(opacityKey(values?.color ? "var(--perclust-ink)" : undefined));
  // Where colour carries data, the other keys must not seem to name a category.
  for (const key of values?.color ? keys : []) key.classList.add("perclust-neutral");
  return keys;
}
