/** Which lines stand out: the active clusters' inside the brushes and filters, or a linked view's. */

import { whenChanged } from "../core/dom";
import { both, membershipOf } from "../core/memberships";
import type { AxisMarks, Brush, FitScene } from "../scenes";
import { rowsInside } from "./brushes";

export interface Lit {
  rows: Uint32Array;
  opacity: ArrayLike<number> | null;
  /** How many of the lines have a membership of at least one half. */
  count: number;
}

function clusterOpacity({ labels, memberships }: FitScene, clusters: number[]): ArrayLike<number> {
  if (memberships) return membershipOf(memberships, clusters, labels.length);
  const values = new Uint8Array(256);
  for (const cluster of clusters) values[cluster] = 255;
  const opacity = new Uint8Array(labels.length);
  for (let row = 0; row < labels.length; row++) opacity[row] = values[labels[row]];
  return opacity;
}

/** Returns a function that gives the same object until what it is asked for changes. */
export function lighting(): (
  axes: AxisMarks[],
  fit: FitScene,
  clusters: readonly number[],
  brushes: Brush[],
  linked: Uint8Array | null,
  passing: Uint8Array | null,
) => Lit | null {
  const opacityOf = whenChanged((fit: FitScene, clusters: string) =>
    clusterOpacity(fit, JSON.parse(clusters)),
  );
  const litOf = whenChanged(
    (axes: AxisMarks[], brushes: string, opacity: ArrayLike<number> | null): Lit => {
      const rows = rowsInside(axes, JSON.parse(brushes), opacity);
      const count = opacity ? rows.reduce((n, row) => n + (opacity[row] >> 7), 0) : rows.length;
      return { rows, opacity, count };
    },
  );
  const narrowed = whenChanged(both);
  return (axes, fit, clusters, brushes, linked, passing) => {
    const borrowed = brushes.length === 0 && linked?.length === fit.labels.length ? linked : null;
    const own = clusters.length ? opacityOf(fit, JSON.stringify(clusters)) : null;
    const opacity = narrowed(own, passing) ?? borrowed;
    return opacity || brushes.length ? litOf(axes, JSON.stringify(brushes), opacity) : null;
  };
}

/** Every line's opacity, with 0 for those that are not lit. */
export function opacityOfAll({ rows, opacity }: Lit, count: number): Uint8Array {
  const all = new Uint8Array(count);
  for (const row of rows) all[row] = opacity ? opacity[row] : 255;
  return all;
}
