/** The input nodes that the browser knows: all of a small tree, the heaviest of a large one. */
import type { NodeIndex } from "../scenes";
import type { SummaryNode } from "./summary";

export interface Entry {
  rank: number;
  parent: number;
  total: number;
  size: number;
  children: number;
  isPart: boolean;
  name: string;
}

export class Catalog {
  /** Those that have some weight, heaviest first. */
  readonly leaves: Entry[];
  private readonly byRank = new Map<number, Entry>();
  /** Heaviest first. */
  private readonly entries: Entry[];
  private readonly byParent = new Map<number, Entry[]>();

  constructor(...indexes: NodeIndex[]) {
    for (const { rank, parent, total, size, n_children, is_part, name } of indexes) {
      name.forEach((text, i) => {
        const counts = { total: total[i], size: size[i], children: n_children[i] };
        const place = { rank: rank[i], parent: parent[i] };
        this.byRank.set(rank[i], { ...place, ...counts, isPart: is_part[i] > 0, name: text });
      });
    }
    this.entries = [...this.byRank.values()].sort((a, b) => b.total - a.total || a.rank - b.rank);
    this.leaves = this.entries.filter(({ size, total }) => size === 1 && total > 0);
    for (const entry of this.entries) {
      if (!this.byParent.has(entry.parent)) this.byParent.set(entry.parent, []);
      this.byParent.get(entry.parent)?.push(entry);
    }
  }

  get size(): number {
    return this.entries.length;
  }

  at(rank: number): Entry | undefined {
    return this.byRank.get(rank);
  }

  /** A group's siblings or a subtree's children, with how many there are in all. */
  heldBy(node: SummaryNode): { entries: Entry[]; count: number } {
    if (node.kind === "node") return { entries: [], count: 0 };
    const isGroup = node.kind === "group";
    const shown = new Set(isGroup ? node.parent?.children.map(({ rank }) => rank) : []);
    return {
      entries: (this.byParent.get(node.rank) ?? []).filter((entry) => !shown.has(entry.rank)),
      count: isGroup ? node.siblings : (this.at(node.rank)?.children ?? 0),
    };
  }

  /** The nodes whose names hold the text; whole names first. */
  find(text: string): Entry[] {
    const wanted = text.trim().toLowerCase();
    const isWhole = (entry: Entry): number => Number(entry.name.length === wanted.length);
    const found = wanted ? this.entries.filter((e) => e.name.toLowerCase().includes(wanted)) : [];
    return found.sort((a, b) => isWhole(b) - isWhole(a));
  }
}
