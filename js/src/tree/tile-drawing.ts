/** The tiles of an icicle or a treemap, which move from one layout to the next. */
import { attributes, svg } from "../core/dom";
import type { ClusterMark } from "../core/selection";
import type { AmountFormat } from "../scenes";
import { amount, share } from "./amounts";
import type { Catalog } from "./catalog";
import type { Measure } from "./layout";
import { type NodeState, showState } from "./node-state";
import { type Summary, type SummaryNode, spoken } from "./summary";
import { type TextLine, tileText } from "./tile-text";
import { isFork, LINE, magnifiedTile, type Tile, type Tiling } from "./tiles";
import { Transition } from "./transition";

/** Pixels left free on each side of a tile. */
const GAP = 1;
/** From the middle of a line of text down to its baseline. */
const BASELINE = 4;
const MAX_NAMED = 40;

class DrawnTile {
  readonly pill = svg("rect", { class: "perclust-tree-pill", x: GAP, y: GAP, rx: 2 });
  readonly part = svg("rect", { class: "perclust-tree-part", x: GAP + 0.5, y: GAP + 0.5, rx: 1.5 });
  readonly words = svg("g");
  readonly group = svg("g", { class: "perclust-tree-node" }, this.pill, this.part, this.words);
  from: Tile;
  to: Tile;
  isNew = true;

  constructor(
    public node: SummaryNode,
    public at: Tile,
  ) {
    this.from = at;
    this.to = at;
  }

  move(t: number): void {
    const between = (key: keyof Tile): number =>
      this.from[key] + t * (this.to[key] - this.from[key]);
    const [x, y, width, height] = (["x", "y", "width", "height"] as const).map(between);
    const { fill } = this.to;
    this.at = { x, y, width, height, fill };
    const opacity = this.isNew && t < 1 ? t : null;
    attributes(this.group, { transform: `translate(${x},${y})`, opacity });
    attributes(this.pill, { width: width - 2 * GAP, height: height - 2 * GAP });
    // The coloured part of an enlarged tile runs along its longer side.
    attributes(this.part, {
      width: (width - 2 * GAP - 1) * (width >= height ? fill : 1),
      height: (height - 2 * GAP - 1) * (width >= height ? 1 : fill),
    });
  }
}

export class TileDrawing {
  readonly element = svg("svg", { role: "group", class: "perclust-tree-tiles" });
  private readonly transition = new Transition();
  private drawn = new Map<string, DrawnTile>();

  constructor(private readonly measure: Measure) {}

  /** Start towards a tiling. New tiles fade in where they belong. */
  show(
    summary: Summary,
    tiling: Tiling,
    catalog: Catalog,
    form: AmountFormat,
    textScale: number,
  ): ClusterMark[] {
    const before = this.drawn;
    this.drawn = new Map();
    attributes(this.element, {
      width: Math.round(tiling.width * textScale),
      height: Math.round(tiling.height * textScale),
      "aria-label": tiling.isNested ? "Treemap" : "Icicle",
    });
    for (const node of summary) {
      const tile = magnifiedTile(tiling.tiles[node.number], textScale);
      const item = before.get(node.key) ?? new DrawnTile(node, tile);
      Object.assign(item, { node, from: item.at, to: tile, isNew: !before.has(node.key) });
      attributes(item.group, {
        "data-kind": node.kind,
        "data-frame": tiling.isNested && node.children.length ? "" : null,
        "data-enlarged": tile.fill < 1 ? "" : null,
      });
      const lines = this.linesOf(node, summary[0].total, tiling, catalog, form);
      item.words.replaceChildren(...lines.map((line) => textOf(line, textScale)));
      this.drawn.set(node.key, item);
    }
    for (const [key, { group }] of before) if (!this.drawn.has(key)) group.remove();
    // Parents go under their children. A tile that is in order stays put, and keeps the focus.
    let next = this.element.firstChild;
    for (const { group } of this.drawn.values()) {
      if (group === next) next = group.nextSibling;
      else this.element.insertBefore(group, next);
    }
    this.transition.start(before.size > 0);
    return [...this.drawn.values()].map(({ group, node, to }) => ({
      cluster: node.number,
      element: group,
      x: to.x,
      y: to.y,
      label: spoken(node),
    }));
  }

  /** Move everything to where it is now. Returns whether it has arrived. */
  advance(): boolean {
    return this.transition.advance((t) => {
      for (const item of this.drawn.values()) item.move(t);
    });
  }

  decorate(stateOf: (node: SummaryNode) => NodeState): void {
    for (const { node, group } of this.drawn.values()) showState(group, stateOf(node));
  }

  private linesOf(
    node: SummaryNode,
    whole: number,
    tiling: Tiling,
    catalog: Catalog,
    form: AmountFormat,
  ): TextLine[] {
    if (isFork(node)) return [];
    const tile = tiling.tiles[node.number];
    const height = tiling.isNested && node.children.length ? LINE : tile.height;
    const { entries, count } = catalog.heldBy(node);
    // A group's parent may have just said the same.
    const isSaid = node.kind === "group" && node.parent?.label && node.total === node.parent.total;
    const words = {
      label: node.label,
      isBold: node.kind !== "node",
      amounts: isSaid ? [] : [amount(node.total, form), share(node.total / whole)],
      held: entries.slice(0, MAX_NAMED).flatMap(({ name }) => name || []),
      nHeld: count,
    };
    const lines = tileText(words, tile.width, height, this.measure);
    const own = tiling.own.get(node.number);
    if (!own || own.height < LINE) return lines;
    const amounts = [`its own: ${amount(node.weight, form)}`];
    const note = tileText({ ...words, label: "", amounts }, own.width, own.height, this.measure);
    const moved = note.map((line) => ({
      ...line,
      x: line.x + own.x - tile.x,
      y: line.y + own.y - tile.y,
    }));
    return [...lines, ...moved];
  }
}

function textOf({ role, text, x, y }: TextLine, textScale: number): SVGElement {
  const place = { x: x * textScale, y: (y + BASELINE) * textScale };
  return svg("text", { class: `perclust-tree-tile-${role}`, ...place }, text);
}
