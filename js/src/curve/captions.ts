/** What a point's tooltip says. */
import { brief } from "../core/text";
import type { Fact } from "../core/tooltip";
import type { CurvePoint } from "../scenes";

export function headingOf(point: CurvePoint): string {
  return point.beta == null ? "Hard" : `β = ${brief(point.beta)}`;
}

export function pointFacts(point: CurvePoint): Fact[] {
  return [
    ["clusters", String(point.n_clusters)],
    ["information kept", `${point.rate.toFixed(2)} bits`],
    ["visual error", brief(point.distortion)],
  ];
}
