/** A map in three dimensions, seen from a direction. Places run from 0 to 1, about a middle of ½. */

import type { CloudMarks } from "../points/cloud";
import type { Centroids, GroupMarks, GroupScene } from "../scenes";
/** The marks as they are now seen. Turned ones no longer lie on whole numbers. */
export type SeenMarks = Omit<GroupMarks, "x" | "y"> & CloudMarks;

export type Projection = (x: number, y: number, z: number) => [x: number, y: number];

/** Turn about the upright axis, then tilt the top towards the viewer; angles are in degrees. */
export function projection(turn: number, tilt: number): Projection {
  const [a, b] = [(turn * Math.PI) / 180, (tilt * Math.PI) / 180];
  const [cosA, sinA, cosB, sinB] = [Math.cos(a), Math.sin(a), Math.cos(b), Math.sin(b)];
  return (x, y, z) => {
    const near = (z - 0.5) * cosA - (x - 0.5) * sinA;
    return [0.5 + (x - 0.5) * cosA + (z - 0.5) * sinA, 0.5 + (y - 0.5) * cosB - near * sinB];
  };
}

export function turnedMarks(marks: GroupMarks, project: Projection): SeenMarks {
  if (!marks.z) return marks;
  const [x, y] = [new Float32Array(marks.z.length), new Float32Array(marks.z.length)];
  for (let i = 0; i < x.length; i++) {
    const place = project(marks.x[i] / 65535, marks.y[i] / 65535, marks.z[i] / 65535);
    x[i] = place[0] * 65535;
    y[i] = place[1] * 65535;
  }
  return { ...marks, x, y };
}

export function turnedCentroids({ centroids, z }: GroupScene, project: Projection): Centroids {
  if (!z) return centroids;
  const places = Array.from(z, (depth, i) => project(centroids.x[i], centroids.y[i], depth));
  const [x, y] = [0, 1].map((axis) => Float64Array.from(places, (place) => place[axis]));
  return { ...centroids, x, y };
}

/** The angles after a drag of so many pixels. */
export function dragged([turn, tilt]: readonly number[], dx: number, dy: number): number[] {
  const around = (((Math.round(turn + dx / 2) + 180) % 360) + 360) % 360;
  return [around - 180, Math.min(Math.max(Math.round(tilt + dy / 2), -90), 90)];
}
