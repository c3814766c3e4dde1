/** The nodes and links, which move from one layout to the next. */
import { attributes, svg } from "../core/dom";
import type { ClusterMark } from "../core/selection";
import { type Box, type Layout, PADDING } from "./layout";
import { type NodeState, showState } from "./node-state";
import { type SummaryNode, spoken } from "./summary";
import { Transition } from "./transition";

const THICKEST_LINK = 12;

export function linkWidth(share: number): number {
  return Math.max(1, THICKEST_LINK * share);
}

interface Point {
  x: number;
  y: number;
}

class Drawn {
  readonly pill = svg("rect", { class: "perclust-tree-pill" });
  readonly label = svg("text", { class: "perclust-tree-label" });
  readonly weight = svg("text", { class: "perclust-tree-weight", "text-anchor": "end" });
  readonly group = svg("g", { class: "perclust-tree-node" }, this.pill, this.label, this.weight);
  readonly link = svg("path", { class: "perclust-tree-link" });
  from: Point;
  isNew = true;

  constructor(
    public box: Box,
    public at: Point,
  ) {
    this.from = at;
  }

  take(box: Box, whole: number, textScale: number): void {
    const { node, width, height } = box;
    this.box = box;
    this.from = this.at;
    attributes(this.group, { "data-kind": node.kind });
    attributes(this.pill, {
      y: -height / 2,
      width,
      height,
      rx: node.kind === "group" ? 9 : box.weight ? 4 : 5,
    });
    attributes(this.label, { x: PADDING * textScale, y: 4 * textScale });
    attributes(this.weight, { x: width - PADDING * textScale, y: 4 * textScale });
    attributes(this.link, { "stroke-width": linkWidth(node.total / whole).toFixed(2) });
    this.label.textContent = box.label;
    this.weight.textContent = box.weight;
  }
}

export class Drawing {
  private readonly links = svg("g", { "aria-hidden": true });
  private readonly nodes = svg("g");
  readonly element = svg(
    "svg",
    { role: "group", "aria-label": "Summary tree" },
    this.links,
    this.nodes,
  );
  private drawn = new Map<string, Drawn>();
  private readonly transition = new Transition();

  /** Start towards a layout. A new node comes out of its group, or else its nearest ancestor. */
  show({ boxes, width, height }: Layout, textScale: number): ClusterMark[] {
    const before = this.drawn;
    const whole = boxes[0].node.total;
    this.drawn = new Map();
    attributes(this.element, { width, height });
    for (const box of boxes) {
      const { key, parent } = box.node;
      const source = parent && (before.get(`group of ${parent.key}`) ?? this.drawn.get(parent.key));
      const item = before.get(key) ?? new Drawn(box, source?.at ?? box);
      item.isNew = !before.has(key);
      item.take(box, whole, textScale);
      this.drawn.set(key, item);
      if (item.isNew) this.nodes.append(item.group);
      if (parent) this.links.append(item.link);
      else item.link.remove();
    }
    for (const [key, { group, link }] of before) {
      if (!this.drawn.has(key)) for (const element of [group, link]) element.remove();
    }
    this.transition.start(before.size > 0);
    return [...this.drawn.values()].map(({ group, box }) => ({
      cluster: box.node.number,
      element: group,
      x: box.x,
      y: box.y,
      label: spoken(box.node),
    }));
  }

  /** Move everything to where it is now. Returns whether it has arrived. */
  advance(): boolean {
    return this.transition.advance((t) => this.move(t));
  }

  private move(t: number): void {
    for (const item of this.drawn.values()) {
      const { box, from } = item;
      item.at = { x: from.x + t * (box.x - from.x), y: from.y + t * (box.y - from.y) };
      const opacity = item.isNew && t < 1 ? t : null;
      attributes(item.group, { transform: `translate(${item.at.x},${item.at.y})`, opacity });
      const parent = box.node.parent && this.drawn.get(box.node.parent.key);
      if (parent) attributes(item.link, { d: linkPath(parent, item.at), opacity });
    }
  }

  decorate(stateOf: (node: SummaryNode) => NodeState): void {
    for (const { box, group, link } of this.drawn.values()) {
      const state = stateOf(box.node);
      showState(group, state);
      link.style.setProperty("--perclust-branch", state.color);
      attributes(link, { "data-on-path": state.onPath ? "" : null });
    }
  }
}

/** Straight to the end of the parent's column, so that it crosses no longer label, then bent. */
function linkPath({ at, box }: Drawn, to: Point): string {
  const bend = Math.min(at.x + box.columnEnd - box.x, to.x);
  const middle = (bend + to.x) / 2;
  const start = at.x + box.width - 3;
  return `M${start},${at.y}H${bend}C${middle},${at.y} ${middle},${to.y} ${to.x},${to.y}h3`;
}
