/**
 * What the icicle and the treemap share. views/tree/tiles.py has the same rules.
 *
 * Both draw at a fixed scale, and give a tile more room than its weight if its label needs that.
 */
import type { SummaryNode } from "./summary";

/** No tile is lower than one line of text. */
export const LINE = 18;
const LETTER = 7;
const MARGINS = 16;
const NARROWEST = 48;
/** A longer label is cut short rather than given more room. */
const MAX_LABEL = 112;
/** A tile whose weight would fill less of it than this is drawn as enlarged. */
const TRUE_ENOUGH = 0.85;

export interface Tile {
  x: number;
  y: number;
  width: number;
  height: number;
  /** The share of it that its weight would take; 1 if that is nearly all. */
  fill: number;
}

export interface Tiling {
  /** By cluster number. */
  tiles: Tile[];
  /** The room for some parents' own weights. */
  own: Map<number, Tile>;
  /** Whether children lie inside their parents. */
  isNested: boolean;
  width: number;
  height: number;
}

/** By the count of letters, so that the layout is the same in every font. */
export function labelRoom(label: string): number {
  return Math.min(Math.max(LETTER * [...label].length + MARGINS, NARROWEST), MAX_LABEL);
}

export function fillOf(share: number): number {
  return share < TRUE_ENOUGH ? share : 1;
}

/** Whether it only joins others, with no name and no weight, as in a dendrogram. */
export function isFork(node: SummaryNode): boolean {
  return node.children.length > 0 && !node.label && node.weight === 0;
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function magnifiedTile({ x, y, width, height, fill }: Tile, scale: number): Tile {
  return { x: x * scale, y: y * scale, width: width * scale, height: height * scale, fill };
}
