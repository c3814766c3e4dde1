/** One summary out of the scene, and which of its nodes holds an input node. */

import { counted } from "../core/text";
import type { TreeScene } from "../scenes";
import { amount, share } from "./amounts";

const KINDS = ["node", "subtree", "group"] as const;

export interface SummaryNode {
  number: number;
  /** The same from one summary to the next. */
  key: string;
  kind: (typeof KINDS)[number];
  name: string;
  /** Its name, with the level that it holds all of, and a mark if it is only a part. */
  label: string;
  /** The input node's position, and its subtree's run of the preorder; a group has its parent's. */
  node: number;
  rank: number;
  extent: number;
  parent: SummaryNode | null;
  /** Levels below the summary's root. */
  depth: number;
  /** The heaviest first, and a group last. */
  children: SummaryNode[];
  weight: number;
  /** With the weight of the summary nodes below. */
  total: number;
  /** The total and its share of the whole, as they are written. */
  caption: string;
  size: number;
  siblings: number;
  branch: number;
}

export type Summary = readonly SummaryNode[];

export function firstEntry(count: number): number {
  return (count * (count - 1)) / 2;
}

/** A total that leaves out excluded nodes must not pass for the whole. As in views/tree/outline.py. */
export function marked(name: string, isPart: boolean): string {
  return isPart ? `${name} (part)`.trimStart() : name;
}

export function summaryOf(scene: TreeScene, count: number): Summary {
  const { items } = scene;
  const nodes: SummaryNode[] = [];
  for (let number = 0; number < count; number++) {
    const entry = firstEntry(count) + number;
    const i = scene.item[entry];
    const kind = KINDS[items.kind[i]];
    const parent = nodes[scene.parent[entry]] ?? null;
    const node: SummaryNode = {
      number,
      key: `${kind === "group" ? "group of " : ""}${items.rank[i]}`,
      kind,
      name: items.label[i],
      label: "",
      node: items.node[i],
      rank: items.rank[i],
      extent: items.extent[i],
      parent,
      depth: parent ? parent.depth + 1 : 0,
      children: [],
      weight: items.weight[i],
      total: items.weight[i],
      caption: "",
      size: items.size[i],
      siblings: items.n_siblings[i],
      branch: items.branch[i],
    };
    node.parent?.children.push(node);
    nodes.push(node);
  }
  for (const node of nodes.toReversed()) if (node.parent) node.parent.total += node.total;
  const isGroup = (node: SummaryNode): number => Number(node.kind === "group");
  for (const node of nodes) {
    const holdsAll = node.kind === "group" && node.parent?.children.length === 1;
    const level = holdsAll ? scene.levels[node.depth] : null;
    const isPart = items.is_part[scene.item[firstEntry(count) + node.number]] > 0;
    node.label = marked(level == null ? node.name : `${node.name} by ${level}`, isPart);
    node.children.sort((a, b) => isGroup(a) - isGroup(b) || b.total - a.total);
    node.caption = `${amount(node.total, scene.amounts)} · ${share(node.total / nodes[0].total)}`;
  }
  return nodes;
}

/** Whether a place of the preorder is in the node's subtree, which for a group is its parent's. */
export function covers(node: SummaryNode, rank: number): boolean {
  return rank >= node.rank && rank < node.rank + node.extent;
}

/** The summary node that holds the input node at this place of the preorder. */
export function holderOf(summary: Summary, rank: number): SummaryNode | undefined {
  const isAbove = (node: SummaryNode): boolean => covers(node, rank);
  // A group comes after its siblings, and covers whatever they do not.
  let holder = isAbove(summary[0]) ? summary[0] : undefined;
  while (holder?.kind === "node" && holder.rank !== rank) holder = holder.children.find(isAbove);
  return holder;
}

/** The selection in another summary: the same nodes, or those that now hold them. */
export function followed(selected: readonly number[], before: Summary, after: Summary): number[] {
  const numbers = selected.flatMap((number) => {
    const old = before[number];
    const now = old && (after.find(({ key }) => key === old.key) ?? holderOf(after, old.rank));
    return now ? [now.number] : [];
  });
  return [...new Set(numbers)];
}

/** A node and those above it, from itself up. */
export function lineage(node: SummaryNode): SummaryNode[] {
  const line = [];
  for (let at: SummaryNode | null = node; at; at = at.parent) line.push(at);
  return line;
}

/** What to call a node in a sentence. */
export function titleOf(node: SummaryNode): string {
  const under = node.kind === "group" && node.parent?.label ? ` in ${node.parent.label}` : "";
  return `${node.label || "Unnamed"}${under}`;
}

/** What a screen reader says. */
export function spoken(node: SummaryNode): string {
  const holds = node.kind === "node" ? "shown alone" : `holds ${counted(node.size, "node")}`;
  const under = node.kind !== "group" && node.parent?.label ? `, under ${node.parent.label}` : "";
  return `${titleOf(node)}${under}, ${holds}, ${node.caption}`;
}
