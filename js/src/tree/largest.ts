/** The heaviest leaves in a summary's node. views/tree/largest.py sees to it that all are here. */
import type { LeafList } from "../scenes";
import type { Catalog, Entry } from "./catalog";
import { covers, type SummaryNode } from "./summary";

/** Those anywhere below the node, heaviest first; none if its list of children begins with them. */
export function largestLeaves(node: SummaryNode, catalog: Catalog, most: number): Entry[] {
  const beside = node.kind === "group" ? (node.parent?.children ?? []) : [];
  const shown = beside.filter((other) => other !== node);
  const isInside = (rank: number): boolean =>
    rank !== node.rank && covers(node, rank) && !shown.some((other) => covers(other, rank));
  const leaves = catalog.leaves.filter(({ rank }) => isInside(rank)).slice(0, most);
  const { entries } = catalog.heldBy(node);
  return leaves.every((leaf, i) => leaf === entries[i]) ? [] : leaves;
}

/** The way from the node down to a leaf's parent. Of a long way, its last steps. */
export function pathTo(leaf: Entry, node: SummaryNode, catalog: Catalog, form: LeafList): string {
  const names: string[] = [];
  let rank = leaf.parent;
  while (rank !== node.rank) {
    const step = names.length < form.most_steps ? catalog.at(rank) : undefined;
    names.unshift(step?.name ?? "…");
    if (!step) break;
    rank = step.parent;
  }
  return names.filter(Boolean).join(form.separator);
}
