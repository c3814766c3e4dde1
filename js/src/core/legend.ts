/** Keys to the encodings, for the legend under a view. */
import { html, svg } from "./dom";
import { percent } from "./text";
import type { Tick } from "./ticks";

export function legendEntry(title: string, ...parts: (Node | string)[]): HTMLElement {
  const heading = html("span", { class: "perclust-key-title" }, title);
  return html("div", { class: "perclust-key" }, heading, ...parts);
}

/** One sample and its label. */
export function legendItem(sample: Node, label: string): HTMLElement {
  return html("span", { class: "perclust-key-item" }, sample, label);
}

export function swatch(color: string): HTMLElement {
  const element = html("span", { class: "perclust-swatch" });
  element.style.background = color;
  return element;
}

/** Up to three round shares, the largest no greater than `largest`. */
export function roundShares(largest: number): number[] {
  const ladder = [];
  for (let power = 0; power > -7; power--) {
    ladder.push(...[1, 0.5, 0.2].map((step) => Number(`${step}e${power}`)));
  }
  const top = ladder.findIndex((share) => share <= largest * (1 + 1e-9));
  return [ladder[top + 4], ladder[top + 2], ladder[top]].filter((share) => share > 0);
}

/** Discs of known p(c), at the size that the plot draws them. */
export function areaKey(
  largest: number,
  unitRadius: number,
  title = "Area: share of rows",
): HTMLElement {
  const shares = roundShares(Math.min(largest, (24 / unitRadius) ** 2));
  const items = shares.map((share) => {
    const r = unitRadius * Math.sqrt(share);
    const size = Math.ceil(2 * r + 2);
    const disc = svg("circle", { class: "perclust-disc", cx: size / 2, cy: size / 2, r });
    return legendItem(
      svg("svg", { width: size, height: size, "aria-hidden": true }, disc),
      percent(share),
    );
  });
  return legendEntry(title, ...items);
}

function ramp(colors: string[]): HTMLElement {
  const bar = html("span", { class: "perclust-ramp" });
  bar.style.background = `linear-gradient(to right, ${colors.join(",")})`;
  return bar;
}

/** A gradient between two labelled ends. */
export function rampKey(title: string, colors: string[], low: string, high: string): HTMLElement {
  return legendEntry(title, html("span", { class: "perclust-key-item" }, low, ramp(colors), high));
}

/** In digits: the longest that a colour bar may be. */
const LONGEST_BAR = 36;

/** A gradient over its ticks, long enough for their labels. */
export function colorBar(title: string, colors: string[], ticks: readonly Tick[]): HTMLElement {
  const widest = Math.max(...ticks.map(({ label }) => label.length), 1);
  const gaps = ticks.slice(1).map(({ at }, i) => Math.abs(at - ticks[i].at));
  const needed = (widest + 1.5) / Math.min(...gaps, 0.5);
  const stride = Math.ceil(needed / LONGEST_BAR);
  const shown = ticks.filter((_, i) => ticks.length < 3 || i % stride === 0);
  const labels = shown.map(({ at, label }) => {
    const tick = html("span", { class: "perclust-ramp-tick" }, label);
    tick.style.left = `${100 * at}%`;
    return tick;
  });
  const bar = html("span", { class: "perclust-color-bar" }, ramp(colors), ...labels);
  bar.style.width = `${Math.min(needed, LONGEST_BAR)}ch`;
  bar.style.marginInline = `${widest / 2}ch`;
  return legendEntry(title, bar);
}

export function opacityKey(color = "var(--perclust-accent)"): HTMLElement {
  return rampKey("Opacity: how surely a row belongs", ["transparent", color], "0", "1");
}
