/** The sparse 8-bit matrix of p(c|x) that comes with each fit. */

import type { Memberships } from "../scenes";

const TILE = 32;

/** p(any of the clusters | mark) for every mark, from 0 to 255. */
export function membershipOf(
  matrix: Memberships,
  clusters: readonly number[],
  markCount: number,
): Uint8ClampedArray {
  const wanted = new Set(clusters);
  const sums = new Uint8ClampedArray(Math.ceil(markCount / TILE) * TILE);
  const { cluster, tile, values, group_starts: starts } = matrix;
  for (let i = 0; i < cluster.length; i++) {
    if (!wanted.has(cluster[i])) continue;
    for (let j = 0; j < TILE; j++) sums[tile[i] * TILE + j] += values[i * TILE + j];
  }
  if (!starts) return sums.subarray(0, markCount);
  const result = new Uint8ClampedArray(markCount);
  for (let mark = 0, group = -1; mark < markCount; mark++) {
    group += (starts[mark >> 3] >> (mark & 7)) & 1;
    result[mark] = sums[group];
  }
  return result;
}

/** Two opacities from 0 to 255 at once. Null stands for no restriction. */
export function both(
  first: ArrayLike<number> | null,
  second: ArrayLike<number> | null,
): ArrayLike<number> | null {
  if (!first || !second) return first ?? second;
  const product = new Uint8ClampedArray(first.length);
  for (let mark = 0; mark < product.length; mark++) {
    product[mark] = (first[mark] * second[mark]) / 255;
  }
  return product;
}

/** Σ p(c | mark) × value over the marks, by cluster number, up to a factor. */
export function clusterSums(matrix: Memberships, markValues: Float32Array): number[] {
  const { cluster, tile, values, group_starts: starts } = matrix;
  const grouped = new Float32Array(Math.ceil(markValues.length / TILE) * TILE);
  for (let mark = 0, group = -1; mark < markValues.length; mark++) {
    group += starts ? (starts[mark >> 3] >> (mark & 7)) & 1 : 1;
    grouped[group] += markValues[mark];
  }
  const sums: number[] = [];
  for (let i = 0; i < cluster.length; i++) {
    let sum = sums[cluster[i]] ?? 0;
    for (let j = 0; j < TILE; j++) sum += values[i * TILE + j] * grouped[tile[i] * TILE + j];
    sums[cluster[i]] = sum;
  }
  return sums;
}
