/** Reading the record of a classifier's errors. */
import type { Errors } from "../scenes";

/** A true and a predicted class, by their texts. Null stands for any class. */
export type Kind = readonly [string | null, string | null];

export const ALL_ERRORS: Kind = [null, null];

export function kindOf({ labels, true: from, predicted }: Errors, pair: number): Kind {
  return [labels[from[pair]], labels[predicted[pair]]];
}

export function isSameKind(a: readonly (string | null)[], b: Kind): boolean {
  return b.every((label, side) => label === (a[side] ?? null));
}

/** Whether a pair is of any of these kinds. */
export function isAmong(errors: Errors, pair: number, kinds: readonly Kind[]): boolean {
  const own = kindOf(errors, pair);
  return kinds.some((kind) => kind.every((label, side) => label == null || label === own[side]));
}

/** 255 for each mark with an error of these kinds; null if there are no kinds. */
export function marksOf(errors: Errors, kinds: readonly Kind[], count: number): Uint8Array | null {
  if (kinds.length === 0) return null;
  const chosen = Array.from(errors.count, (_, pair) => isAmong(errors, pair, kinds));
  const opacity = new Uint8Array(count);
  errors.mark.forEach((mark, i) => {
    if (chosen[errors.pair[i]]) opacity[mark] = 255;
  });
  return opacity;
}

/** The pairs whose two classes are both drawn, worst first. */
export function joinable(errors: Errors, drawn: ReadonlySet<number>): number[] {
  const pairs = Array.from(errors.count, (_, pair) => pair);
  return pairs.filter((pair) => drawn.has(errors.true[pair]) && drawn.has(errors.predicted[pair]));
}

/** The worst pairs, or the worst of those that touch an active class; and the selected ones. */
export function joinedPairs(
  errors: Errors,
  pairs: readonly number[],
  most: number,
  active: readonly number[],
  selected: readonly Kind[],
): number[] {
  const touches = (pair: number): boolean =>
    active.includes(errors.true[pair]) || active.includes(errors.predicted[pair]);
  const worst = (active.length ? pairs.filter(touches) : pairs).slice(0, most);
  return [...new Set([...worst, ...namedPairs(errors, pairs, selected)])].sort((a, b) => a - b);
}

/** The pairs that are selected by both of their classes. */
export function namedPairs(
  errors: Errors,
  pairs: readonly number[],
  selected: readonly Kind[],
): number[] {
  const named = selected.filter((kind) => kind.every((label) => label != null));
  return named.length ? pairs.filter((pair) => isAmong(errors, pair, named)) : [];
}
