/** The axes' places, their flips and the bends between them, and the glide from one pose to the next. */
import type { Layout } from "./layout";
import type { FieldsScene, PairField } from "./scene";

/** Upward moves of `count` control points at each node of a grid of left by right values. */
export interface Bend {
  size: number;
  count: number;
  moves: Float32Array;
}

export interface Pose {
  layout: Layout;
  /** Axis numbers from left to right. */
  order: number[];
  /** By axis number. `sign` is 1 upright and -1 flipped. */
  x: number[];
  sign: number[];
  /** By gap; null is straight. */
  bends: (Bend | null)[];
}

/** The pixel row of a height from 0 to 1 on an axis; NaN goes in the missing slot. */
export function yOf({ layout, sign }: Pose, axis: number, height: number): number {
  if (Number.isNaN(height)) return layout.slot;
  const { top, bottom } = layout;
  return (top + bottom) / 2 - sign[axis] * (height - 0.5) * (bottom - top);
}

export function heightAt({ layout, sign }: Pose, axis: number, y: number): number {
  const { top, bottom } = layout;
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

/** The pose at rest. A gap whose bundles are in none of the `fields` is straight. */
export function restingPose(
  layout: Layout,
  order: number[],
  flipped: number[],
  fields: FieldsScene[],
): Pose {
  const x = order.map((_, axis) => layout.left + order.indexOf(axis) * layout.gap);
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
  return { layout, order, x, sign, bends };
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

export function mixed(from: Pose, to: Pose, share: number): Pose {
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

export class Glide {
  moving = false;
  private from: Pose | null = null;
  private to: Pose | null = null;
  private shown: Pose | null = null;
  private began = 0;
  private duration = 0;

  /** The pose to draw now, on the way to `target`. A new layout is taken at once. */
  toward(target: Pose, now: number, still: boolean): Pose {
    if (target !== this.to) {
      const curved = (pose: Pose | null): boolean => pose?.bends.some(Boolean) ?? false;
      this.duration = curved(this.to) === curved(target) ? GLIDE : BENDING;
      const straight = { ...target, bends: target.bends.map(() => null) };
      const first = this.to === null && curved(target);
      this.from = first ? straight : this.shown?.layout === target.layout ? this.shown : null;
      [this.to, this.began] = [target, now];
    }
    const time = (now - this.began) / this.duration;
    this.moving = this.from !== null && !still && time < 1;
    const eased = time * time * (3 - 2 * time);
    this.shown = this.moving && this.from ? mixed(this.from, target, eased) : target;
    return this.shown;
  }

  /** The pose with one axis under the pointer, from where the next glide will start. */
  held(pose: Pose, axis: number, x: number): Pose {
    this.shown = { ...pose, x: pose.x.with(axis, x) };
    return this.shown;
  }
}
