/** A column in the selection against the others, as a small histogram or a few bars. */
import { html, svg } from "../core/dom";
import type { ColumnChart } from "../scenes";

const HEIGHT = 100;
const BITS_HELP = "How much this column tells about which rows are selected. More bits tell more";

type Shares = Pick<ColumnChart, "inside" | "outside" | "labels">;

function share(value: number): string {
  return value > 0 && value < 0.005 ? "<1%" : `${Math.round(100 * value)}%`;
}

/** Each side has the same area, so that a small selection shows as well as a large one. */
function histogram({ inside, outside, labels, missing }: ColumnChart): HTMLElement[] {
  const top = Math.max(...inside, ...outside);
  const steps = (shares: number[], side: string): SVGElement => {
    const path = shares.map((value, bin) => `V${HEIGHT * (1 - value / top)}H${bin + 1}`);
    return svg("path", { class: `perclust-${side}`, d: `M0,${HEIGHT}${path.join("")}V${HEIGHT}Z` });
  };
  const frame = { viewBox: `0 0 ${inside.length} ${HEIGHT}`, preserveAspectRatio: "none" };
  const picture = svg("svg", frame, steps(outside, "outside"), steps(inside, "inside"));
  const ends = labels.map((label) => html("span", {}, label));
  return [
    html("div", { class: "perclust-bins" }, picture),
    html("div", { class: "perclust-spread" }, ...ends),
    ...(missing ? bars({ labels: ["missing"], inside: [missing[0]], outside: [missing[1]] }) : []),
  ];
}

function bars({ inside, outside, labels }: Shares): HTMLElement[] {
  const bar = (value: number, side: string): HTMLElement => {
    const element = html("i", { class: `perclust-${side}` });
    element.style.width = `${100 * value}%`;
    return element;
  };
  return labels.map((label, i) =>
    html(
      "div",
      { class: "perclust-share-bars" },
      html("span", {}, label),
      html("strong", {}, share(inside[i])),
      html("span", {}, share(outside[i])),
      bar(inside[i], "inside"),
      bar(outside[i], "outside"),
    ),
  );
}

export function columnChart(chart: ColumnChart): HTMLElement {
  const words = `${chart.title}: ${chart.inside_text}, against ${chart.outside_text}`;
  const bits = html("span", { title: BITS_HELP }, `${Number(chart.bits.toPrecision(2))} bits`);
  return html(
    "div",
    { class: "perclust-column", role: "img", "aria-label": words, title: words },
    html("div", { class: "perclust-spread" }, html("strong", {}, chart.title), bits),
    ...(chart.kind === "histogram" ? histogram(chart) : bars(chart)),
  );
}
