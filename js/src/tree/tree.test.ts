import { describe, expect, it } from "vitest";
import type { TreeScene } from "../scenes";
import { layOut } from "./layout";
import { followed, holderOf, type Summary, type SummaryNode, summaryOf } from "./summary";

// top(0) has a(1), b(2) with c(3), and d(4). The items: top folded, top, all others, a, b and d, b, d.
const scene = {
  amounts: { factor: 1, steps: [], prefix: "", suffix: "" },
  items: {
    kind: [1, 0, 2, 0, 2, 1, 0],
    label: ["top", "top", "3 others", "a", "2 others", "b", "d"],
    node: [0, 0, 0, 1, 0, 2, 4],
    rank: [0, 0, 0, 1, 0, 2, 4],
    extent: [5, 5, 5, 1, 5, 2, 1],
    weight: [5, 1, 4, 1, 3, 2, 1],
    size: [5, 1, 4, 1, 3, 2, 1],
    n_siblings: [1, 1, 3, 1, 2, 1, 1],
    branch: [-1, -1, -1, 0, -1, 1, 2],
    is_part: [0, 0, 0, 0, 0, 0, 0],
  },
  levels: [],
  item: [0, 1, 2, 1, 3, 4, 1, 3, 5, 6],
  parent: [-1, -1, 0, -1, 0, 0, -1, 0, 0, 0],
} as unknown as TreeScene;

describe("summaries", () => {
  it("know which node holds each input node", () => {
    const holders = (count: number) =>
      [0, 1, 2, 3, 4, 5].map((rank) => holderOf(summaryOf(scene, count), rank)?.number);
    expect(holders(1)).toEqual([0, 0, 0, 0, 0, undefined]);
    expect(holders(3)).toEqual([0, 1, 2, 2, 2, undefined]);
    expect(holders(4)).toEqual([0, 1, 2, 2, 3, undefined]);
  });

  it("carry a selection along", () => {
    expect(followed([2, 3], summaryOf(scene, 4), summaryOf(scene, 3))).toEqual([2]);
    expect(followed([1], summaryOf(scene, 2), summaryOf(scene, 3))).toEqual([2]);
  });
});

function randomSummary(seed: number): Summary {
  let state = seed;
  const below = (limit: number): number => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
  const nodes: SummaryNode[] = [];
  const line: SummaryNode[] = [];
  for (let number = 0; number < 100; number++) {
    if (number) line.length = Math.max(1, line.length - below(3 + (seed % 3)));
    const parent = line.at(-1) ?? null;
    const label = "x".repeat(below(50));
    const node = { ...summaryOf(scene, 1)[0], number, label, parent, children: [] };
    parent?.children.push(node);
    nodes.push(node);
    line.push(node);
  }
  return nodes;
}

it("lays out 100 nodes with no overlap, at any width", () => {
  for (let seed = 1; seed <= 12; seed++) {
    const room = seed % 2 ? 360 : 4000;
    const { boxes, width, height } = layOut(randomSummary(seed), room, 500, (t) => 6 * t.length);
    const overlaps = boxes.filter((a) =>
      boxes.some(
        (b) => a !== b && a.x < b.x + b.width && b.x < a.x + a.width && Math.abs(a.y - b.y) < 19,
      ),
    );
    expect(overlaps.length).toBe(0);
    expect(boxes.every((box) => box.x + box.width <= width && box.y + 9 <= height)).toBe(true);
  }
});
