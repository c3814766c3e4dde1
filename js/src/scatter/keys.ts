/** The legend of a scatterplot with channels. */

import { html, svg } from "../core/dom";
import { areaKey, legendEntry, legendItem, opacityKey, rampKey, roundShares } from "../core/legend";
import { percent } from "../core/text";
import { css, type Theme } from "../core/theme";
import type { Viewport } from "../core/viewport";
import type { ChannelKey, ChannelValues, ScatterMarks } from "../scenes";
import { glyphParts, LONGEST_SHADOW, ringOf, type Sizing } from "./centroids";
import { CHANNEL_NAMES, colorOf, isSized } from "./channel-values";
import { rowRadius } from "./glyph-cloud";
import { glyphOf, polygonsOf, reachOf } from "./glyphs";

const MAX_LISTED = 40;

function framed(reach: number, parts: SVGElement[]): SVGElement {
  const half = Math.ceil(reach + 1);
  const centered = svg("g", { transform: `translate(${half},${half})` }, ...parts);
  return svg("svg", { width: 2 * half, height: 2 * half, "aria-hidden": true }, centered);
}

function sample(channelValues: ChannelValues, i: number, radius: number): SVGElement {
  const glyph = glyphOf(channelValues, i, radius, 0.7);
  const depth = channelValues.depth?.[i];
  const reach = reachOf(polygonsOf(glyph)) + (depth ?? 0) * LONGEST_SHADOW;
  return framed(reach, glyphParts(glyph, depth));
}

function channelKey(key: ChannelKey, radii: number[], theme: Theme): HTMLElement {
  const { samples, labels, ramp } = key.legend;
  const title = `${CHANNEL_NAMES[key.option]}: ${key.title}`;
  const color = colorOf(samples, theme, theme.summary);
  if (ramp) {
    const stops = Array.from(samples.color ?? [], (_, i) => css(color(i)));
    return rampKey(title, stops, labels[0], labels[1]);
  }
  const items = labels.slice(0, MAX_LISTED).map((label, i) => {
    // Rows are drawn smaller than centroids, so a key to size shows both.
    const drawn = (isSized(samples) ? radii : [samples.tilt ? 3 : 5]).map((r) =>
      sample(samples, i, r),
    );
    const item = legendItem(html("span", { class: "perclust-samples" }, ...drawn), label);
    if (samples.color) item.style.setProperty("--perclust-color", css(color(i)));
    return item;
  });
  const rest = labels.length > MAX_LISTED ? [`and ${labels.length - MAX_LISTED} more`] : [];
  return legendEntry(title, ...items, ...rest);
}

function ringKey(heaviest: number, { unit }: Sizing): HTMLElement {
  const items = roundShares(Math.min(heaviest, (20 / unit) ** 2)).map((share) => {
    const { ring, outer } = ringOf(6, unit * Math.sqrt(share));
    return legendItem(framed(outer, [ring]), percent(share));
  });
  return legendEntry("Ring area: p(c)", ...items);
}

export function channelKeys(
  marks: ScatterMarks,
  heaviest: number,
  sizing: Sizing,
  view: Viewport,
  theme: Theme,
): HTMLElement[] {
  const radii = marks.channel_values
    ? [rowRadius(marks.channel_values, marks.x.length, view), sizing.largest]
    : [];
  const keys = marks.keys.map((key) => channelKey(key, radii, theme));
  if (sizing.style === "area") keys.push(areaKey(heaviest, sizing.unit));
  if (sizing.style === "ring") keys.push(ringKey(heaviest, sizing));
  keys.push(opacityKey(marks.channel_values?.color ? "var(--perclust-ink)" : undefined));
  // Where colour carries data, the other keys must not seem to name a category.
  for (const key of marks.channel_values?.color ? keys : []) key.classList.add("perclust-neutral");
  return keys;
}
