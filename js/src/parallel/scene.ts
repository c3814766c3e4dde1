/** The records of `scenes/parallel/`. */
import type { Memberships } from "../core/memberships";
import type { AxisScene } from "../core/ticks";
import type { Details } from "../core/tooltip";

/** Heights run from 0 to `TOP`; `GAP` marks a missing one. */
export const TOP = 65534;
export const GAP = 65535;

export type Mode = "bands" | "lines" | "bundles";

export interface AxisMarks {
  name: string;
  axis: AxisScene;
  heights: Uint16Array;
  n_gaps: number;
  constant: string | null;
  whole: boolean;
}

export interface PairField {
  first: number;
  second: number;
  opposed: boolean;
  moves: Int16Array;
}

export interface FieldsScene {
  settings: { n_controls: number };
  resolution: number;
  pairs: PairField[];
}

export interface ParallelMarks {
  id: number;
  axes: AxisMarks[];
  details: Details | null;
  n_shown: number;
  n_unplaced: number;
  set_aside: Record<string, number>;
  left_out: Record<string, string>;
  spare: FieldsScene | null;
}

/** `center`, `low` and `high` are clusters by axes, with NaN where a cluster has no value. */
export interface Bands {
  number: Uint16Array;
  weight: Float64Array;
  count: Float64Array;
  center: Float64Array;
  low: Float64Array;
  high: Float64Array;
  exact: boolean;
  details: Details;
}

export interface FitScene {
  bands: Bands;
  labels: Uint8Array;
  memberships: Memberships | null;
  n_clusters: number;
  beta: number | null;
  rate: number;
  distortion: number;
}

export interface ParallelScene {
  marks_id: number;
  fit: FitScene;
  errors: [medians: number, means: number] | null;
  fields: FieldsScene | null;
  density: Uint8Array | null;
  color: AxisMarks | null;
}

/** In the numbers of its axis; null is an open end. */
export type Range = [low: number | null, high: number | null];

export interface Brush {
  axis: string;
  ranges: Range[];
  missing: boolean;
}

export interface Tally {
  selected: number[];
  brushes: Brush[];
  /** The distortion of the fit that was counted. */
  of: number;
  count: number;
}

export type TransferPoint = [density: number, opacity: number, color?: string];
