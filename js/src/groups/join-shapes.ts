/** The shapes of joins and of arcs, in pixels. views/groups/chart_errors.py has the same rules. */
import { N_CORNERS, type Point } from "./counts";

/** The widest and the thinnest join, and how far the arc of missed rows lies from a disc. */
const WIDEST = 5;
const THINNEST = 1;
const ARC_GAP = 2.5;
/** A join bows by this share of its length, and a short one by so many pixels less a quarter of it. */
const BOW = 0.11;
const SHORT_BOW = 24;
/** Clear of both discs, a shaft is at least this long, plus so many times its width. */
const MIN_SHAFT = 14;
const SHAFT_PER_WIDTH = 4;
/** Until it is, the bow grows by this factor. */
const BOW_GROWTH = 1.05;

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

/** A part of a circle from one disc's middle to another's. `angle` is how far it turns. */
interface Bow {
  height: number;
  radius: number;
  angle: number;
}

function bowOf(length: number, height: number): Bow {
  const radius = (length ** 2 / 4 + height ** 2) / (2 * height);
  return { height, radius, angle: 4 * Math.atan2(height, length / 2) };
}

/** How far a bow turns until it is so many pixels from its end. */
function turnWithin({ radius }: Bow, pixels: number): number {
  return 2 * Math.asin(Math.min(pixels / (2 * radius), 1));
}

/** The flattest bow that runs for `shaft` pixels outside the given reaches round its two ends. */
function clearBow(length: number, reaches: [number, number], shaft: number): Bow {
  const clearLength = (bow: Bow): number => {
    const [first, last] = reaches.map((reach) => turnWithin(bow, reach));
    // If one disc holds the other's middle, it hides a part at that end too.
    const unused = 2 * Math.PI - bow.angle;
    const hidden = Math.max(first, last - unused) + Math.max(last, first - unused);
    return bow.radius * (bow.angle - hidden);
  };
  let bow = bowOf(length, Math.max(BOW * length, SHORT_BOW - length / 4));
  while (clearLength(bow) < shaft) bow = bowOf(length, bow.height * BOW_GROWTH);
  return bow;
}

/** An arrow that keeps to its right, so that the one back has a way of its own. */
export function joinShape(from: Circle, to: Circle, shareOfWorst: number): JoinShape {
  const width = Math.max(WIDEST * shareOfWorst, THINNEST);
  const toTip = to.radius + ARC_GAP;
  const toBase = toTip + 5 + 1.2 * width;
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  const dx = length ? (to.x - from.x) / length : Math.sign(from.cluster - to.cluster);
  const dy = length ? (to.y - from.y) / length : 0;
  const bow = clearBow(length, [from.radius, toBase], MIN_SHAFT + SHAFT_PER_WIDTH * width);
  const { radius, angle } = bow;
  const at = (turn: number): Point => {
    const ahead = length / 2 + radius * Math.sin(turn - angle / 2);
    const right = bow.height - radius * (1 - Math.cos(turn - angle / 2));
    return [from.x + ahead * dx - right * dy, from.y + ahead * dy + right * dx];
  };
  const first = turnWithin(bow, from.radius);
  // The shaft ends just inside the head, so that no seam shows.
  const last = angle - turnWithin(bow, toBase - 1);
  const curve = Array.from({ length: N_CORNERS }, (_, corner) =>
    at(first + ((last - first) * corner) / (N_CORNERS - 1)),
  );
  const tip = at(angle - turnWithin(bow, toTip));
  const base = at(angle - turnWithin(bow, toBase));
  const across = [0.55 * (tip[1] - base[1]), 0.55 * (base[0] - tip[0])];
  const wing = (side: number): number[] => base.map((each, axis) => each + side * across[axis]);
  const isLarge = last - first > Math.PI;
  return {
    line: `M${at(first)}A${radius},${radius} 0 ${Number(isLarge)} 0 ${at(last)}`,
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
