/** The records of `scenes/curve.py`. */
import type { AxesScene } from "../core/axes";
import { brief } from "../core/text";
import type { Fact } from "../core/tooltip";

export interface CurvePoint {
  beta: number | null;
  rate: number;
  distortion: number;
  n_clusters: number;
}

export interface CurveScene extends AxesScene {
  points: CurvePoint[];
  splits: CurvePoint[];
  current: CurvePoint;
}

export function headingOf(point: CurvePoint): string {
  return point.beta === null ? "Hard" : `β = ${brief(point.beta)}`;
}

export function pointFacts(point: CurvePoint): Fact[] {
  return [
    ["clusters", String(point.n_clusters)],
    ["rate", `${point.rate.toFixed(2)} bits`],
    ["distortion", brief(point.distortion)],
  ];
}
