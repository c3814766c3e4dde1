/** The designs on one scale: each one's clusters under every one's distortion. */

import { html } from "../core/dom";
import { counted, whole } from "../core/text";
import type { ReportScene } from "../scenes";
import { scrolling } from "./parts";

function cell(score: number, least: number): HTMLElement {
  if (Number.isNaN(score)) return html("td", {}, "–");
  const [text, best] = [score, least].map((share) => `${(100 * share).toFixed(1)}%`);
  return html("td", { "data-best": text === best ? "" : null }, text);
}

function remarks({ measures, scores, n_scored, n_shown }: ReportScene): string[] {
  const sizes = new Set(measures.map(({ n_clusters }) => n_clusters));
  return [
    ...(sizes.size > 1
      ? ["These designs differ in size, and more clusters leave less error."]
      : []),
    ...(scores?.some(Number.isNaN) ? ["A dash: the two designs show different data."] : []),
    ...(n_scored && n_scored < n_shown
      ? [`Measured on the same ${counted(n_scored, "row")}.`]
      : []),
  ];
}

export function crossScores(report: ReportScene): HTMLElement[] {
  const { names, measures, scores } = report;
  if (scores == null) return [];
  const at = (row: number, column: number): number => scores[row * names.length + column];
  const least = names.map((_, column) =>
    Math.min(...names.map((_, row) => at(row, column)).filter(Number.isFinite)),
  );
  const titles = ["Clusters of", "Size", ...names.map((name) => `seen as ${name}`)];
  const head = html("tr", {}, ...titles.map((title) => html("th", { scope: "col" }, title)));
  const rows = names.map((name, row) =>
    html(
      "tr",
      {},
      html("th", { scope: "row" }, name),
      html("td", {}, whole(measures[row].n_clusters)),
      ...names.map((_, column) => cell(at(row, column), least[column])),
    ),
  );
  const table = html("table", {}, html("thead", {}, head), html("tbody", {}, ...rows));
  const reading =
    "Each row is one design's clusters, and each column is one design's way to measure error. " +
    "100% is the error with a single cluster. Lower is better; the best in a column is marked.";
  return [
    html("div", { class: "perclust-step-title" }, "The designs on one scale"),
    html("p", {}, reading),
    scrolling("Cross-scores", table),
    ...remarks(report).map((text) => html("p", { class: "perclust-step-note" }, text)),
  ];
}
