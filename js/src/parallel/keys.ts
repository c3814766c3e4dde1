/** The legend: the clusters, which are also their buttons, and the colours of a column. */

import { scaledTitle } from "../core/axes";
import { html, svg } from "../core/dom";
import { colorBar, legendEntry, legendItem, swatch } from "../core/legend";
import type { ClusterMark, Selection } from "../core/selection";
import type { Shell } from "../core/shell";
import { counted, percent } from "../core/text";
import { categoryColor, css, type Theme } from "../core/theme";
import { rampTicks } from "../core/ticks";
import { asClass } from "../explain/filters";
import type { Naming } from "../explain/names";
import type { AxisMarks, Bands } from "../scenes";
import { bandFacts, lineWidth } from "./bands";
import { missingColor } from "./color-tables";
import type { Extremes } from "./extremes";
import { bandName } from "./quantiles";

const MAX_NAMED = 20;
const RIBBON = [0.25, 0.75];

export class ClusterKey {
  readonly element = legendEntry("");
  private readonly chips = new Map<number, HTMLElement>();

  constructor(
    private readonly shell: Shell,
    private readonly selection: Selection,
    private readonly describe: (cluster: number, at: { clientX: number; clientY: number }) => void,
  ) {
    selection.onFocus = ({ cluster, element }) => this.point(cluster, element);
  }

  /** Chips are kept from fit to fit, so that the keyboard's focus is too. */
  draw(
    bands: Bands | null,
    naming: Naming,
    theme: Theme,
    widths: boolean,
    neutral: boolean,
  ): ClusterMark[] {
    for (const [cluster, chip] of this.chips) {
      if (bands?.number.includes(cluster)) continue;
      chip.remove();
      this.chips.delete(cluster);
    }
    this.element.hidden = !bands;
    if (!bands) return [];
    this.element.children[0].textContent = widths
      ? "Cluster (width: share of rows)"
      : "Cluster, share of rows";
    const axes = bands.details.titles.map((_, axis) => axis);
    return Array.from(bands.number, (cluster, place) => {
      const element = this.chips.get(cluster) ?? this.chip(cluster);
      const sample = html("span", { class: "perclust-stroke" });
      sample.style.background = neutral ? theme.colors.muted : css(categoryColor(theme, cluster));
      sample.style.height = `${widths ? lineWidth(bands, place) : 4}px`;
      const name = naming.get(cluster)?.text;
      const title = name ? `${cluster} · ${name}` : String(cluster);
      element.replaceChildren(sample, html("b", {}, title), percent(bands.weight[place]));
      const there = this.element.children[place + 1] ?? null;
      if (there !== element) this.element.insertBefore(element, there);
      const facts = bandFacts(bands, place, axes).slice(0, 9);
      const label = `Cluster ${title}: ${facts.map((fact) => fact.join(" ")).join(", ")}`;
      return { cluster, element, x: place, y: place, label };
    });
  }

  private chip(cluster: number): HTMLElement {
    const { selection } = this;
    const chip = html("span", { class: "perclust-chip" });
    chip.addEventListener("click", (event) => selection.click(cluster, event));
    chip.addEventListener("pointerleave", () => selection.leave());
    chip.addEventListener("pointerenter", ({ pointerType }) => {
      if (pointerType === "touch") return;
      selection.preview(cluster);
      this.point(cluster, chip);
    });
    this.chips.set(cluster, chip);
    return chip;
  }

  /** The tooltip goes to the far side of the legend, where it hides no chip. */
  private point(cluster: number, chip: Element): void {
    const { right } = chip.getBoundingClientRect();
    this.describe(cluster, {
      clientX: right,
      clientY: this.shell.legend.getBoundingClientRect().top,
    });
  }
}

/** A short piece of a line that is drawn over the others. */
function lineSample(kind: string, stroke: string | null = null): SVGElement {
  const line = svg("path", { d: "M0,5.5H22", "data-line": kind, stroke });
  return svg("svg", { class: "perclust-crisp", width: 22, height: 10, "aria-hidden": true }, line);
}

export function outlierKey(count: number): HTMLElement {
  const label = `${counted(count, "outlier")}, far from every cluster`;
  return html("div", { class: "perclust-key" }, legendItem(lineSample("outlier"), label));
}

export function linkedKey(theme: Theme): HTMLElement {
  const item = legendItem(lineSample("linked", css(theme.accent)), "selected in a linked view");
  return html("div", { class: "perclust-key" }, item);
}

/** What a band's ribbon and outline hold. */
export function bandKey(theme: Theme, quantiles: number[]): HTMLElement {
  const clipped = RIBBON.map((share) => Math.min(Math.max(share, quantiles[0]), quantiles[1]));
  const inner = clipped[0] < clipped[1] ? clipped : quantiles;
  const sample = (style: Record<string, string>): SVGElement =>
    svg(
      "svg",
      { width: 18, height: 11, "aria-hidden": true },
      svg("rect", { x: 0.5, y: 0.5, width: 17, height: 10, ...style }),
    );
  const ribbon = `${inner}` === `${RIBBON}` ? "middle half" : bandName(inner);
  return legendEntry(
    "Band",
    legendItem(sample({ fill: css(theme.data, 0.4) }), `ribbon and bar: ${ribbon}`),
    legendItem(
      sample({ fill: "none", stroke: css(theme.data), "stroke-dasharray": "1 2" }),
      bandName(quantiles),
    ),
  );
}

export function columnKey(theme: Theme, column: AxisMarks, extremes: Extremes[]): HTMLElement {
  const { axis, n_gaps, constant } = column;
  const gapColor = css(missingColor(theme, axis.kind === "category"));
  const dashed = extremes.some(({ kind }) => kind === "missing");
  const gapSample = dashed ? lineSample("missing", gapColor) : swatch(gapColor);
  const missing = n_gaps ? [legendItem(gapSample, "missing")] : [];
  if (axis.kind === "category") {
    const items = axis.categories
      .slice(0, MAX_NAMED)
      .map((name, code) => legendItem(swatch(css(categoryColor(theme, code))), name))
      .map((item, code) => asClass(item, column.name, axis.categories[code]));
    for (const item of missing) asClass(item, column.name, "missing");
    const more = axis.categories.length - items.length;
    return legendEntry(axis.title, ...items, ...(more ? [`and ${more} more`] : []), ...missing);
  }
  const colors = theme.valueRamp.map((color) => css(color));
  const key = colorBar(
    scaledTitle(axis),
    colors,
    constant == null ? rampTicks(axis) : [{ at: 0.5, label: constant }],
  );
  for (const { kind, rows } of extremes.toReversed()) {
    if (kind === "missing") continue;
    const color = colors[kind === "lowest" ? 0 : colors.length - 1];
    key.append(legendItem(lineSample(kind, color), `${kind} ${rows.length}`));
  }
  key.append(...missing);
  return key;
}
