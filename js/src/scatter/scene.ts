/** The records of `scenes/scatter.py`. */
import type { AxesScene } from "../core/axes";
import type { Centroids } from "../core/discs";
import type { Memberships } from "../core/memberships";
import type { Details } from "../core/tooltip";
import type { ChannelKey, ChannelUse, ChannelValues } from "./channel-values";

export interface ScatterMarks extends AxesScene {
  id: number;
  x: Uint16Array;
  y: Uint16Array;
  counts: Float32Array | null;
  details: Details | null;
  n_shown: number;
  set_aside: Record<string, number>;
  channel_values: ChannelValues | null;
  keys: ChannelKey[];
}

export interface ScatterScene {
  marks_id: number;
  centroids: Centroids;
  memberships: Memberships;
  n_clusters: number;
  max_clusters: number;
  beta: number | null;
  beta_range: [number, number];
  rate: number;
  distortion: number;
  channel_values: ChannelValues | null;
  channels: ChannelUse[];
}
