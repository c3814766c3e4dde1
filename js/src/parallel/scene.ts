/** The codes and options that go with the records of parallel coordinates. */

/** Heights run from 0 to `TOP`; `GAP` marks a missing one. */
export const TOP = 65534;
export const GAP = 65535;

export type Mode = "bands" | "lines" | "bundles";

/** In the numbers of its axis; null is an open end. */
export type Range = [low: number | null, high: number | null];

export type TransferPoint = [density: number, opacity: number, color?: string];
