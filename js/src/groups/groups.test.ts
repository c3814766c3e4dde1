import { expect, test } from "vitest";
import { type Box, type Label, placeLabels, type Size } from "../points/labels";
import { type Count, N_CORNERS, type Point, placeCounts } from "./counts";
import { joinShape } from "./join-shapes";
import { thinned } from "./thinning";
import { dragged, projection } from "./turning";

test("thinning keeps the earlier of two boxes that touch", () => {
  const boxes = [0, 9, 10, 19, 30].map((x) => ({ x, y: 0, width: 10, height: 10 }));
  expect(thinned(boxes).map((box) => box.x)).toEqual([0, 10, 30]);
});

test("every label finds a place of its own, above its disc if it can", () => {
  const plot = { width: 200, height: 200 };
  const size = { width: 20, height: 10 };
  const pile = Array.from({ length: 30 }, () => ({ x: 100, y: 100, radius: 4 }));
  const labels = placeLabels(pile, Array(30).fill(size), plot) as Label[];
  expect(labels[0]).toMatchObject({ x: 100, y: 89, isAway: false });
  expect(labels[29].isAway).toBe(true);
  expect(thinned(labels)).toHaveLength(30);
  expect(placeLabels([{ x: 50, y: 5, radius: 4 }], [size], plot)[0]?.y).toBe(16);
  expect(placeLabels([{ x: 100, y: 100, radius: 200 }], [size], plot)).toEqual([null]);
});

test("a label shuns other discs, or gets a line, or is left out", () => {
  const plot = { width: 200, height: 200 };
  const place = (...others: number[][]): Label | null => {
    const discs = [[100, 100], ...others].map(([x, y]) => ({ x, y, radius: 5 }));
    return placeLabels(discs, [{ width: 60, height: 10 }], plot, 3, true)[0];
  };
  expect(place([120, 75])).toMatchObject({ x: 100, y: 112, isAway: false });
  expect(place([112, 100], [88, 100])).toMatchObject({ x: 100, y: 79, isAway: true });
  expect(place([110, 100], [90, 100], [100, 90], [100, 110])).toBeNull();
});

const STEPS = Array.from({ length: N_CORNERS }, (_, i) => 10 * i);
const BARE = { width: 20, height: 10 };
const NAMED = { width: 50, height: 10 };
const PLOT = { width: 240, height: 240 };

function across(y: number): Point[] {
  return STEPS.map((x) => [x, y]);
}

function countsOf(curves: Point[][], obstacles: Box[] = []): (Count | null)[] {
  const each = (size: Size): Size[] => curves.map(() => size);
  return placeCounts(curves, each(BARE), each(NAMED), obstacles, PLOT);
}

test("counts leave a crossing, and are left out where there is no room", () => {
  const curves = [across(120), STEPS.map((y): Point => [120, y])];
  expect(countsOf([curves[0]])).toEqual([{ x: 120, y: 120, ...BARE, isNamed: false }]);
  const [first, second] = countsOf(curves) as Count[];
  expect([first.x, first.y, second.x, second.y]).toEqual([100, 120, 120, 100]);
  expect(countsOf(curves, [{ x: 120, y: 120, ...PLOT }])).toEqual([null, null]);
});

test("counts of arrows that run together name their pairs, and cover no worse arrow", () => {
  const [worse, better] = countsOf([across(120), across(123)]);
  expect(worse).toMatchObject({ ...NAMED, isNamed: true });
  expect(better).toMatchObject({ y: 128, isNamed: true });
});

test("a required count goes to a free place, with its names and a leader", () => {
  const wall = { x: 120, y: 120, width: 240, height: 80 };
  const curves = [across(110), across(130)];
  const [left, kept] = placeCounts(curves, [BARE, BARE], [NAMED, NAMED], [wall], PLOT, [1]);
  expect(left).toBeNull();
  expect(kept).toMatchObject({ ...NAMED, isNamed: true });
  const count = kept as Count;
  expect(count.y).toBeGreaterThan(165);
  expect(count.leader?.[0]).toEqual([120, 130]);
  expect(count.leader?.[1][1]).toBeCloseTo(count.y - 5);
});

test("a wide count that does not touch its short, slanting arrow gets a leader", () => {
  const curve = STEPS.map((step): Point => [110 + step / 12, 110 + step / 12]);
  const wide = { width: 120, height: 10 };
  expect(placeCounts([curve], [BARE], [NAMED], [], PLOT)[0]?.leader).toBeUndefined();
  const [start] = placeCounts([curve], [wide], [wide], [], PLOT)[0]?.leader ?? [];
  expect(curve).toContainEqual(start);
});

test.each([0, 5, 40, 62, 80, 300])("discs %i pixels apart get a clear arrow each way", (x) => {
  const discs = [
    { cluster: 0, x: 0, y: 0, radius: 20 },
    { cluster: 1, x, y: 0, radius: 40 },
  ];
  const sides = [discs, discs.toReversed()].map(([from, to]) => {
    const { curve } = joinShape(from, to, 1);
    const beyond = (disc: typeof from, [x, y]: Point): number =>
      Math.hypot(x - disc.x, y - disc.y) - disc.radius;
    const clear = curve.filter((point) => discs.every((disc) => beyond(disc, point) > -1e-6));
    const step = Math.hypot(curve[1][0] - curve[0][0], curve[1][1] - curve[0][1]);
    expect(step * (clear.length - 1)).toBeGreaterThan(30);
    expect(beyond(from, curve[0])).toBeCloseTo(0);
    expect(beyond(to, curve[N_CORNERS - 1])).toBeCloseTo(12.5);
    return Math.sign(curve[12][1]);
  });
  expect(sides[0]).toBe(-sides[1]);
});

test("the near side follows the drag", () => {
  expect(projection(90, 0)(0.5, 0.5, 1)).toEqual([1, 0.5]);
  expect(projection(0, 90)(0.5, 0.5, 1)).toEqual([0.5, 0]);
  expect(dragged([170, 80], 40, 100)).toEqual([-170, 90]);
});
