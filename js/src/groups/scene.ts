/** The records of `scenes/groups`. */
import type { CloudMarks } from "../core/cloud";
import type { Centroids } from "../core/discs";
import type { Memberships } from "../core/memberships";

/** For each mark, a run of clusters with their probabilities in ten-thousandths. */
export interface TooltipData {
  names: string[] | null;
  cluster: ArrayLike<number>;
  target: ArrayLike<number>;
  modeled: ArrayLike<number>;
  kl: ArrayLike<number>;
}

export interface ThumbnailSet {
  mark: Uint32Array;
  side: number;
  bands: number;
  pixels: Uint8Array;
}

export interface GroupMarks extends CloudMarks {
  id: number;
  z: Uint16Array | null;
  box: number[];
  color: Uint8Array;
  misfits: Uint32Array;
  tooltip_data: TooltipData | null;
  thumbnails: ThumbnailSet | null;
}

export interface Contour {
  cluster: number;
  level: number;
  corners: Float32Array;
}

export interface GroupScene {
  marks_id: number;
  centroids: Centroids;
  z: Float64Array | null;
  names: string[];
  named: boolean;
  colors: number[];
  memberships: Memberships;
  contours: Contour[];
  overlaps: [number, number][];
  misfit_kl: number;
  path: number[][];
  facts: string[];
  notes: string[];
}

export function clusterTitle(scene: GroupScene, cluster: number): string {
  return scene.named ? scene.names[cluster] : `Cluster ${cluster}`;
}
