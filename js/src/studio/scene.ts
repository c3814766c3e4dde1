/** The records of `scenes/studio.py`, and the way to ask for a change. */
import type { Store } from "../core/store";

export interface ColumnChoice {
  position: number;
  title: string;
  kind: "number" | "date" | "category" | "text";
  few: boolean;
}

export interface ChannelChoice {
  column: number | null;
  kind: string;
  weight: number;
  share: number;
}

export interface DesignScene {
  columns: ColumnChoice[];
  x: number;
  y: number;
  channels: Record<string, ChannelChoice | undefined>;
  position_share: number;
  settings: Record<string, unknown>;
  max_clusters: number;
  beta_range: [number, number];
  pinned: boolean;
  code: string | null;
  code_problem: string | null;
}

export interface Measures {
  n_clusters: number;
  rate: number;
  distortion: number;
  perceptual_distortion: number;
  data_space_distortion: number;
  misplaced: number;
}

export interface Misplacements {
  width: number;
  height: number;
  context: Float32Array;
  centroids: Float32Array;
  rows: Float32Array;
  given: Uint16Array;
  nearest: Uint16Array;
}

export interface ReportScene {
  current: Measures;
  pinned: Measures | null;
  n_shown: number;
  figure: Misplacements;
  lit: boolean;
}

type Change = Record<string, unknown>;

/** The change that Python has not answered yet. */
export function unanswered(store: Store): Change {
  return store.busy ? (store.get<Change | null>("_change") ?? {}) : {};
}

/** Ask for a change, keeping those that wait. The nonce makes a repeated one travel too. */
export function ask(store: Store, change: Change): void {
  const { pin: _pressed, ...waiting } = unanswered(store);
  store.request({ _change: { ...waiting, ...change, nonce: Math.random() } });
}
