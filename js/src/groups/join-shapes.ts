/** The shapes of joins and of arcs, in pixels. views/groups/chart_errors.py has the same rules. */
import { N_CORNERS, type Point } from "./counts";

/** The widest and the thinnest join, and how far the arc of missed rows lies from a disc. */
const WIDEST = 5;
const THINNEST = 1;
const ARC_GAP = 2.5;
/** A join bends by this share of its length, and a short one by so many pixels less half of it. */
const BEND = 0.2;
const SHORT_BEND = 46;

interface Circle {
  cluster: number;
  x: number;
  y: number;
  radius: number;
}

export interface JoinShape {
  line: string;
  head: string;
  width: number;
  /** Points along the line. */
  curve: Point[];
}

/** The point so many pixels from `from` on the way to `to`. */
function toward([x, y]: Point, to: Point, pixels: number): Point {
  const share = pixels / Math.hypot(to[0] - x, to[1] - y);
  return [x + (to[0] - x) * share, y + (to[1] - y) * share];
}

/** An arrow that keeps to its right, so that the one back has a way of its own. */
export function joinShape(from: Circle, to: Circle, shareOfWorst: number): JoinShape {
  const width = Math.max(WIDEST * shareOfWorst, THINNEST);
  const headLength = 5 + 1.2 * width;
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  const dx = length ? (to.x - from.x) / length : Math.sign(from.cluster - to.cluster);
  const dy = length ? (to.y - from.y) / length : 0;
  const bend = Math.max(BEND * length, SHORT_BEND - length / 2);
  const control: Point = [(from.x + to.x) / 2 - bend * dy, (from.y + to.y) / 2 + bend * dx];
  const start = toward([from.x, from.y], control, from.radius);
  const tip = toward([to.x, to.y], control, to.radius + ARC_GAP);
  const base = toward([to.x, to.y], control, to.radius + ARC_GAP + headLength);
  const end = toward(base, tip, 1);
  const across = [0.55 * (tip[1] - base[1]), 0.55 * (base[0] - tip[0])];
  const wing = (side: number): number[] => base.map((at, axis) => at + side * across[axis]);
  const curve = Array.from({ length: N_CORNERS }, (_, corner): Point => {
    const t = corner / (N_CORNERS - 1);
    const at = (axis: number): number =>
      (1 - t) ** 2 * start[axis] + 2 * t * (1 - t) * control[axis] + t ** 2 * end[axis];
    return [at(0), at(1)];
  });
  return {
    line: `M${start}Q${control} ${end}`,
    head: `M${tip}L${wing(1)}L${wing(-1)}Z`,
    width,
    curve,
  };
}

/** Round a disc, clockwise from the top. */
export function arcPath({ x, y, radius }: Omit<Circle, "cluster">, share: number): string {
  const r = radius + ARC_GAP;
  const at = (turns: number): number[] => {
    const angle = 2 * Math.PI * turns;
    return [x + r * Math.sin(angle), y - r * Math.cos(angle)];
  };
  // In two halves, since an arc that ends where it began is not drawn.
  return `M${at(0)}A${r},${r} 0 0 1 ${at(share / 2)}A${r},${r} 0 0 1 ${at(share)}`;
}
