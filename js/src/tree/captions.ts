/** The words round the tree: its legend, its status line and a node's tooltip. */

import { html, svg } from "../core/dom";
import { legendEntry, legendItem, rampKey, swatch } from "../core/legend";
import { counted, percent } from "../core/text";
import type { Fact } from "../core/tooltip";
import type { TreeScene } from "../scenes";
import { amount, share } from "./amounts";
import { linkWidth } from "./drawing";
import type { Style } from "./stage";
import { lineage, type Summary, type SummaryNode } from "./summary";

export function factsOf(node: SummaryNode, { amounts: form, levels }: TreeScene): Fact[] {
  const path = lineage(node).toReversed();
  const facts = path.flatMap(({ depth, name }): Fact[] =>
    levels[depth] ? [[levels[depth], name]] : [],
  );
  facts.push(["total", node.caption]);
  const { parent } = node;
  if (parent?.parent && parent.label && parent.total > 0) {
    facts.push([`of ${parent.label}`, share(node.total / parent.total)]);
  }
  if (node.children.length && node.weight > 0) facts.push(["its own", amount(node.weight, form)]);
  if (node.kind !== "node") facts.push(["holds", counted(node.size, "node")]);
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

function sizeKey({ measure }: TreeScene, style: Style, hasEnlarged: boolean): HTMLElement {
  if (style === "tree")
    return legendEntry(`Width: ${measure} below`, linkSample(0.1), linkSample(0.5));
  const look = { class: "perclust-tree-sample", "data-kind": "node", "data-enlarged": "" };
  const enlarged = legendItem(html("span", look, html("span")), "enlarged; the colour is to scale");
  return legendEntry(
    `${style === "icicle" ? "Height" : "Area"}: ${measure}`,
    ...(hasEnlarged ? [enlarged] : []),
  );
}

/** `colors` are those of the branches, if the nodes are coloured by them. */
export function legendOf(
  scene: TreeScene,
  summary: Summary,
  colors: string[] | null,
  linked: boolean,
  style: Style,
  hasEnlarged: boolean,
): HTMLElement[] {
  const kinds = [
    kindSample("node", "alone"),
    ...(style === "tree"
      ? [kindSample("subtree", "whole subtree"), kindSample("group", "group of siblings")]
      : [kindSample("subtree", "subtree or group")]),
  ];
  const keys = [
    legendEntry("Nodes, with total and share", ...kinds),
    sizeKey(scene, style, hasEnlarged),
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
