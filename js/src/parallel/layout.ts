/** The axes' places, their flips and the bends between them, and the transition from one layout to the next. */
import type { FieldsScene, PairField } from "../scenes";
import type { Geometry } from "./geometry";

/** Upward moves of `count` control points at each node of a grid of left by right values. */
export interface Bend {
  size: number;
  count: number;
  moves: Float32Array;
}

export interface Layout {
  geometry: Geometry;
  /** Axis numbers from left to right. */
  order: number[];
  /** By axis number. `sign` is 1 upright and -1 flipped. */
  x: number[];
  sign: number[];
  /** By gap; null is straight. */
  bends: (Bend | null)[];
  /** 1 for each line that no bend moves. */
  unbent?: Uint8Array;
}

/** The pixel row of a height from 0 to 1 on an axis; NaN goes in the missing slot. */
export function yOf({ geometry, sign }: Layout, axis: number, height: number): number {
  if (Number.isNaN(height)) return geometry.slot;
  const { top, bottom } = geometry;
  return (top + bottom) / 2 - sign[axis] * (height - 0.5) * (bottom - top);
}

export function heightAt({ geometry, sign }: Layout, axis: number, y: number): number {
  const { top, bottom } = geometry;
  const height = 0.5 + ((sign[axis] < 0 ? -1 : 1) * ((top + bottom) / 2 - y)) / (bottom - top);
  return Math.min(Math.max(height, 0), 1);
}

/** A pair's field as seen with this axis on the left, and its first axis flipped or not. */
export function oriented(pair: PairField, size: number, left: number, upsideDown: boolean): Bend {
  const count = pair.moves.length / size ** 2;
  const moves = new Float32Array(pair.moves.length);
  const swapped = left !== pair.first;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      const [first, second] = swapped ? [j, i] : [i, j];
      const node = first * size + (pair.opposed ? size - 1 - second : second);
      for (let c = 0; c < count; c++) {
        const move = pair.moves[node * count + (swapped ? count - 1 - c : c)] / 32767;
        moves[(i * size + j) * count + c] = upsideDown ? -move : move;
      }
    }
  }
  return { size, count, moves };
}

/** The layout at rest. A gap whose bundles are in none of the `fields` is straight. */
export function restingLayout(
  geometry: Geometry,
  order: number[],
  flipped: number[],
  fields: FieldsScene[],
): Layout {
  const x = order.map((_, axis) => geometry.left + order.indexOf(axis) * geometry.gap);
  const sign = order.map((_, axis) => (flipped.includes(axis) ? -1 : 1));
  const pairs = fields.flatMap((scene) => scene.pairs);
  const bends = order.slice(1).map((right, gap) => {
    const left = order[gap];
    const pair = pairs.find(
      ({ first, second, opposed }) =>
        first === Math.min(left, right) &&
        second === Math.max(left, right) &&
        opposed === (sign[left] !== sign[right]),
    );
    return pair ? oriented(pair, fields[0].resolution + 1, left, sign[pair.first] < 0) : null;
  });
  return { geometry, order, x, sign, bends };
}

function mixedBend(from: Bend | null, to: Bend | null, share: number): Bend | null {
  const shape = to ?? from;
  if (!shape) return null;
  const start = from?.count === shape.count ? from.moves : null;
  const moves = shape.moves.map(
    (_, i) => (start?.[i] ?? 0) * (1 - share) + (to?.moves[i] ?? 0) * share,
  );
  return { ...shape, moves };
}

export function mixed(from: Layout, to: Layout, share: number): Layout {
  const mix = (a: number[], b: number[]): number[] => b.map((v, i) => a[i] + (v - a[i]) * share);
  const bends = to.bends.map((bend, gap) => {
    const before = from.order.indexOf(to.order[gap]);
    const same = from.order[before + 1] === to.order[gap + 1];
    return mixedBend(same ? from.bends[before] : null, bend, share);
  });
  return { ...to, x: mix(from.x, to.x), sign: mix(from.sign, to.sign), bends };
}

const GLIDE = 260;
const BENDING = 650;

export class Transition {
  moving = false;
  private from: Layout | null = null;
  private to: Layout | null = null;
  private shown: Layout | null = null;
  private began = 0;
  private duration = 0;

  /** The layout to draw now, on the way to `target`. A new geometry is taken at once. */
  toward(target: Layout, now: number, still: boolean): Layout {
    if (target !== this.to) {
      const curved = (layout: Layout | null): boolean => layout?.bends.some(Boolean) ?? false;
      this.duration = curved(this.to) === curved(target) ? GLIDE : BENDING;
      const straight = { ...target, bends: target.bends.map(() => null) };
      const first = this.to == null && curved(target);
      this.from = first ? straight : this.shown?.geometry === target.geometry ? this.shown : null;
      [this.to, this.began] = [target, now];
    }
    const time = (now - this.began) / this.duration;
    this.moving = this.from != null && !still && time < 1;
    const eased = time * time * (3 - 2 * time);
    this.shown = this.moving && this.from ? mixed(this.from, target, eased) : target;
    return this.shown;
  }

  /** The layout with one axis under the pointer, from where the next transition will start. */
  held(layout: Layout, axis: number, x: number): Layout {
    this.shown = { ...layout, x: layout.x.with(axis, x) };
    return this.shown;
  }
}
