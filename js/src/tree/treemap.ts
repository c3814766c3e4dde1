/**
 * Boxes inside boxes, with areas by weight. views/tree/treemap.py has the same rules.
 *
 * Siblings are packed in strips, as in a squarified treemap. That alone leaves slivers, and takes
 * the headings out of the children's areas. So here the strips only give the arrangement. Each tile
 * is then as high as its area and its label need, and widths shift until neighbours end level.
 */
import type { Summary } from "./summary";
import { fillOf, isFork, LINE, labelRoom, sum, type Tile, type Tiling } from "./tiles";

/** The whole weight takes this share of the view's height; the rest is for headings. */
const WHOLE = 0.6;
/** Pixels between a parent's edge and its children. */
const FRAME = 3;
/** Text runs across, so tiles aim at this width over height. */
const ASPECT = 1.5;
/** A strip stands upright only if it and the rest would get this share of the width they need. */
const WIDE_ENOUGH = 0.8;
/** A last sibling is heavy if it has this many times the area of the one before it. */
const HEAVY = 2;
/** Widths are shared again this many times. */
const ROUNDS = 12;
/** Equal weights give ties, which rounding must not decide. */
const TIE = 1 + 1e-9;

/**
 * A leaf's tile, a parent's own weight or its frame; or blocks in a row, a stack or a heap.
 * A heap is still to be arranged. If it is narrow it can become a stack, so it always fits.
 */
class Block {
  node = -1;
  parts: Block[] = [];
  /** The area that its weight is due, and an estimate of the area that it takes. */
  due = 0;
  area = 0;
  heading = 0;
  leastWidth = 0;
  x = 0;
  y = 0;
  width = 0;
  height = 0;

  constructor(
    public kind: "tile" | "own" | "frame" | "row" | "stack" | "heap",
    known: Partial<Block>,
  ) {
    Object.assign(this, known);
  }
}

export function treemap(summary: Summary, room: number, tallest: number): Tiling {
  const root = nested(summary, room * WHOLE * tallest);
  root.width = Math.max(room, root.leastWidth);
  const blocks = [root];
  // The list grows as it is read, with parents first.
  for (const block of blocks) {
    arrange(block);
    shareWidth(block);
    blocks.push(...block.parts);
  }
  const upwards = blocks.toReversed();
  upwards.forEach(settleLeastWidth);
  for (let round = 0; round < ROUNDS; round++) {
    blocks.forEach(shareWidth);
    for (const block of upwards) {
      block.height = heightNeeded(block);
      block.area = block.width * block.height;
    }
  }
  blocks.forEach(placeParts);
  const tiles: Tile[] = [];
  const own = new Map<number, Tile>();
  for (const block of blocks) {
    if (block.kind === "own") own.set(block.node, tileOf(block));
    else if (block.node >= 0) tiles[block.node] = tileOf(block);
  }
  return { tiles, own, isNested: true, width: root.width, height: root.height };
}

/** Each frame holds one heap of all its children. */
function nested(summary: Summary, wholeArea: number): Block {
  const blocks: Block[] = [];
  for (const each of summary.toReversed()) {
    const node = each.number;
    const due = wholeArea * (each.weight / summary[0].total);
    const least = labelRoom(each.label);
    const parts = each.children.map((child) => blocks[child.number]);
    if (!parts.length) {
      const area = Math.max(due, least * LINE);
      blocks[node] = new Block("tile", { node, due, area, leastWidth: least });
      continue;
    }
    // Less than that is no more than the heading's area.
    if (due >= LINE * LINE)
      parts.push(new Block("own", { node, due, area: due, leastWidth: FRAME }));
    const inside = joined("heap", parts);
    const heading = isFork(each) ? FRAME : LINE;
    const side = Math.sqrt(inside.area * ASPECT);
    const area = inside.area + side * (heading + FRAME);
    const leastWidth = Math.max(least, inside.leastWidth + 2 * FRAME);
    blocks[node] = new Block("frame", { node, parts: [inside], area, heading, leastWidth });
  }
  return blocks[0];
}

function joined(kind: "row" | "stack" | "heap", parts: Block[]): Block {
  if (parts.length === 1) return parts[0];
  const block = new Block(kind, { parts, area: sum(parts.map((part) => part.area)) });
  settleLeastWidth(block);
  return block;
}

/** Split a heap in two, side by side if it is wide and both sides can be read. */
function arrange(block: Block): void {
  if (block.kind !== "heap") return;
  const { parts, width } = block;
  const height = block.area / width;
  const last = parts.length - 1;
  // A heavy group comes last, where it would squeeze the lightest siblings. It goes apart.
  const isApart = last > 1 && parts[last].area > HEAVY * parts[last - 1].area * TIE;
  if (width > ASPECT * height * TIE) {
    const count = isApart ? last : stripLength(parts, height, true);
    if (count < parts.length) {
      const first = joined(isApart ? "heap" : "stack", parts.slice(0, count));
      const sides = [first, joined("heap", parts.slice(count))];
      const fits = sum(sides.map((side) => side.leastWidth)) <= width * TIE;
      if (
        fits &&
        sides.every((side) => (side.area / height) * TIE >= WIDE_ENOUGH * side.leastWidth)
      ) {
        block.kind = "row";
        block.parts = sides;
        return;
      }
    }
  }
  const count = isApart ? last : stripLength(parts, width, false);
  if (count === parts.length) {
    block.kind = "row";
  } else {
    block.kind = "stack";
    const first = joined(isApart ? "heap" : "row", parts.slice(0, count));
    block.parts = [first, joined("heap", parts.slice(count))];
  }
}

/** How many go along a side: as long as the worst shape improves, and their widths fit. */
function stripLength(parts: Block[], side: number, isUpright: boolean): number {
  let area = 0;
  let width = 0;
  let best = Infinity;
  for (const [count, part] of parts.entries()) {
    area += part.area;
    width += part.leastWidth;
    const strip = parts.slice(0, count + 1);
    const depth = area / side;
    const worst = Math.max(
      ...strip.map((each) => badness(each, isUpright ? depth : each.area / depth)),
    );
    if (count && (worst > best * TIE || (!isUpright && width > side * TIE))) return count;
    best = worst;
  }
  return parts.length;
}

/** How far it would be from the best shape, and much more if too narrow for its label. */
function badness(block: Block, width: number): number {
  const shape = (width * width) / (block.area * ASPECT);
  const lack = Math.max(block.leastWidth / width, 1);
  return Math.max(shape, 1 / shape) * lack * lack * lack;
}

function settleLeastWidth(block: Block): void {
  const widths = block.parts.map((part) => part.leastWidth);
  if (block.kind === "frame") block.leastWidth = Math.max(block.leastWidth, widths[0] + 2 * FRAME);
  else if (widths.length)
    block.leastWidth = block.kind === "row" ? sum(widths) : Math.max(...widths);
}

/** In a row it goes by area, except to those that would then be too narrow. */
function shareWidth(block: Block): void {
  if (block.kind !== "row") {
    const margins = block.kind === "frame" ? 2 * FRAME : 0;
    for (const part of block.parts) part.width = block.width - margins;
    return;
  }
  let { width } = block;
  let area = sum(block.parts.map((part) => part.area));
  for (const part of block.parts.toSorted(
    (a, b) => a.area / a.leastWidth - b.area / b.leastWidth,
  )) {
    part.width = Math.max((width * part.area) / area, part.leastWidth);
    width -= part.width;
    area -= part.area;
  }
}

function heightNeeded(block: Block): number {
  const heights = block.parts.map((part) => part.height);
  if (block.kind === "frame") return block.heading + heights[0] + FRAME;
  if (heights.length) return block.kind === "row" ? Math.max(...heights) : sum(heights);
  return Math.max(block.due / block.width, block.kind === "tile" ? LINE : 0);
}

/** Parts stretch to fill the block, which may itself have been stretched. */
function placeParts(block: Block): void {
  let { x, y } = block;
  const needed = sum(block.parts.map((part) => part.height));
  for (const part of block.parts) {
    part.x = x;
    part.y = y;
    if (block.kind === "frame") {
      part.x += FRAME;
      part.y += block.heading;
      part.height = block.height - block.heading - FRAME;
    } else if (block.kind === "row") {
      part.height = block.height;
      x += part.width;
    } else {
      part.height *= block.height / needed;
      y += part.height;
    }
  }
}

function tileOf({ kind, due, x, y, width, height }: Block): Tile {
  return { x, y, width, height, fill: kind === "tile" ? fillOf(due / (width * height)) : 1 };
}
