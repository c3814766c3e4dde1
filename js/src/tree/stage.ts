/** The summary in the style chosen, in a box that scrolls. */
import { html } from "../core/dom";
import type { ClusterMark } from "../core/selection";
import { textWidth } from "../core/text";
import type { AmountFormat } from "../scenes";
import type { Catalog } from "./catalog";
import { Drawing } from "./drawing";
import { icicle } from "./icicle";
import { layOut, type Measure, magnified } from "./layout";
import type { Summary } from "./summary";
import { TileDrawing } from "./tile-drawing";
import { LINE, magnifiedTile } from "./tiles";
import { treemap } from "./treemap";

export type Style = "tree" | "icicle" | "treemap";

/** Room for the bar that a tall picture scrolls with. */
const SCROLLBAR = 16;

export interface Placed {
  marks: ClusterMark[];
  height: number;
  hasEnlarged: boolean;
}

export class Stage {
  readonly scroller = html("div", { class: "perclust-tree-scroller" });
  private readonly measure: Measure;
  private readonly tree = new Drawing();
  private readonly tiles: TileDrawing;
  /** Where each node's label is. */
  private labels: { x: number; y: number; width: number }[] = [];
  private top = "";
  drawing: Drawing | TileDrawing = this.tree;

  constructor() {
    const regular = textWidth(11);
    const bold = textWidth(11, 700);
    this.measure = (text, isBold) => (isBold ? bold : regular)(text);
    this.tiles = new TileDrawing(this.measure);
  }

  show(
    summary: Summary,
    style: Style,
    [fullWidth, fullHeight]: [number, number],
    catalog: Catalog,
    form: AmountFormat,
    textScale: number,
  ): Placed {
    // It is laid out for the default size of text, and then magnified.
    const width = fullWidth / textScale;
    const tallest = fullHeight / textScale;
    this.drawing = style === "tree" ? this.tree : this.tiles;
    if (!this.drawing.element.parentNode) this.scroller.replaceChildren(this.drawing.element);
    this.scroller.style.setProperty("--perclust-tallest", `${fullHeight}px`);
    let placed: Placed;
    if (style === "tree") {
      const layout = magnified(
        layOut(summary, width - SCROLLBAR, tallest, this.measure),
        textScale,
      );
      this.labels = layout.boxes;
      placed = {
        marks: this.tree.show(layout, textScale),
        height: layout.height,
        hasEnlarged: false,
      };
    } else {
      const tile = style === "icicle" ? icicle : treemap;
      const wide = tile(summary, width, tallest);
      const tiling = wide.height > tallest ? tile(summary, width - SCROLLBAR, tallest) : wide;
      this.labels = tiling.tiles.map((each) =>
        magnifiedTile({ ...each, y: each.y + LINE / 2 }, textScale),
      );
      placed = {
        marks: this.tiles.show(summary, tiling, catalog, form, textScale),
        height: tiling.height * textScale,
        hasEnlarged: tiling.tiles.some(({ fill }) => fill < 1),
      };
    }
    const top = `${style} ${summary[0].key}`;
    if (top !== this.top) this.reveal(0, "auto");
    this.top = top;
    return placed;
  }

  /** Scroll to a node. */
  reveal(number: number, behavior: ScrollBehavior): void {
    const { scroller } = this;
    const box = this.labels[number];
    if (!box) return;
    const left = box.x + box.width + 24 > scroller.clientWidth ? box.x - 48 : 0;
    scroller.scrollTo({ left, top: box.y - scroller.clientHeight / 2, behavior });
  }
}
