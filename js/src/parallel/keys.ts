/** The legend: the clusters, which are also their buttons, and the colours of a column. */

import { html } from "../core/dom";
import { legendEntry, legendItem, rampKey, swatch } from "../core/legend";
import type { ClusterMark, Selection } from "../core/selection";
import type { Shell } from "../core/shell";
import { brief, percent } from "../core/text";
import { categoryColor, css, type Theme } from "../core/theme";
import type { AxisMarks, Bands } from "../scenes";
import { bandFacts, lineWidth } from "./bands";

const MAX_NAMED = 20;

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
  draw(bands: Bands | null, theme: Theme, widths: boolean): ClusterMark[] {
    for (const [cluster, chip] of this.chips) {
      if (bands?.number.includes(cluster)) continue;
      chip.remove();
      this.chips.delete(cluster);
    }
    this.element.hidden = !bands;
    if (!bands) return [];
    this.element.children[0].textContent = widths ? "Cluster, width p(c)" : "Cluster, p(c)";
    const axes = bands.details.titles.map((_, axis) => axis);
    return Array.from(bands.number, (cluster, place) => {
      const element = this.chips.get(cluster) ?? this.chip(cluster);
      const sample = html("span", { class: "perclust-stroke" });
      sample.style.background = css(categoryColor(theme, cluster));
      sample.style.height = `${widths ? lineWidth(bands, place) : 4}px`;
      element.replaceChildren(sample, html("b", {}, String(cluster)), percent(bands.weight[place]));
      const there = this.element.children[place + 1] ?? null;
      if (there !== element) this.element.insertBefore(element, there);
      const facts = bandFacts(bands, place, axes).slice(0, 9);
      const label = `Cluster ${cluster}: ${facts.map((fact) => fact.join(" ")).join(", ")}`;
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

export function columnKey(theme: Theme, { axis, n_gaps, constant }: AxisMarks): HTMLElement {
  const missing = n_gaps ? [legendItem(swatch(css(theme.data, 0.6)), "missing")] : [];
  if (axis.kind === "category") {
    const items = axis.categories
      .slice(0, MAX_NAMED)
      .map((name, code) => legendItem(swatch(css(categoryColor(theme, code))), name));
    const more = axis.categories.length - items.length;
    return legendEntry(axis.title, ...items, ...(more ? [`and ${more} more`] : []), ...missing);
  }
  const text = (value: number): string =>
    constant ?? (axis.kind === "date" ? new Date(value).toISOString().slice(0, 10) : brief(value));
  const colors = theme.valueRamp.map((color) => css(color));
  const title = axis.scale === "linear" ? axis.title : `${axis.title} (${axis.scale})`;
  const key = rampKey(title, colors, text(axis.low), text(axis.high));
  key.append(...missing);
  return key;
}
