/** The words round the tree: its legend, its status line and a node's tooltip. */
import { html, svg } from "../core/dom";
import { legendEntry, legendItem, rampKey, swatch } from "../core/legend";
import { brief, counted, percent, whole } from "../core/text";
import type { Fact } from "../core/tooltip";
import { linkWidth } from "./drawing";
import type { TreeMarks, TreeScene } from "./scene";
import type { Summary, SummaryNode } from "./summary";

export function statusOf(marks: TreeMarks, scene: TreeScene, count: number): string[] {
  const facts = [
    `${counted(marks.n_shown, "node")} shown as ${whole(count)}`,
    `entropy ${scene.entropy[count - 1].toFixed(2)} bits`,
  ];
  if (scene.beta === null) return facts;
  const [distortion, objective] = [scene.distortion[count - 1], scene.objective[count - 1]];
  return [...facts, `distortion ${brief(distortion)}`, `objective ${brief(objective)}`];
}

export function notesOf(marks: TreeMarks, scene: TreeScene, count: number): string[] {
  const [useful, gap] = [scene.most_useful ?? count, scene.gap[count - 1]];
  const notes = [
    count > useful && `β is too low for more than ${counted(useful, "node")} to help`,
    gap > 0 && `stopped by the time limit, within ${brief(gap)} of the best`,
    marks.n_excluded > 0 && `${counted(marks.n_excluded, "node")} left out`,
    marks.n_unreadable > 0 && `${counted(marks.n_unreadable, "folder")} could not be read`,
  ];
  return notes.filter((note) => note !== false);
}

export function factsOf(node: SummaryNode, summary: Summary): Fact[] {
  const share = (weight: number): string =>
    `${brief(weight)} (${percent(weight / summary[0].total)})`;
  const facts: Fact[] = [["weight", share(node.weight)]];
  if (node.kind !== "node") facts.push(["holds", counted(node.size, "node")]);
  if (node.children.length) facts.push(["with all below", share(node.total)]);
  return facts;
}

function kindSample(kind: string, text: string): HTMLElement {
  return html("span", { class: "perclust-tree-sample", "data-kind": kind }, text);
}

function linkSample(share: number): HTMLElement {
  const look = { class: "perclust-tree-link", d: "M0,6H20", "stroke-width": linkWidth(share) };
  const sample = svg("svg", { width: 20, height: 12, "aria-hidden": true }, svg("path", look));
  return legendItem(sample, percent(share));
}

/** `colors` are those of the branches, if the nodes are coloured by them. */
export function legendOf(
  scene: TreeScene,
  summary: Summary,
  colors: string[] | null,
  linked: boolean,
): HTMLElement[] {
  const kinds = [
    kindSample("node", "alone"),
    kindSample("subtree", "whole subtree"),
    kindSample("group", "group of siblings"),
  ];
  const keys = [
    legendEntry("Nodes", ...kinds),
    legendEntry("Width: weight below", linkSample(0.1), linkSample(0.5)),
  ];
  if (colors) {
    const shown = new Set(summary.map((node) => node.branch));
    const items = scene.branches.flatMap((name, i) =>
      shown.has(i) ? [legendItem(swatch(colors[i]), name || "Unnamed")] : [],
    );
    if (items.length) keys.push(legendEntry("Branch", ...items));
  }
  const ramp = ["transparent", "var(--perclust-accent)"];
  if (linked) keys.push(rampKey("Share selected in the linked view", ramp, "0", "1"));
  return keys;
}
