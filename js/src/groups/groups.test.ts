import { expect, test } from "vitest";
import { type Box, type Label, placeLabels, type Size } from "../points/labels";
import { type Count, N_CORNERS, type Point, placeCounts } from "./counts";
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

test("the near side follows the drag", () => {
  expect(projection(90, 0)(0.5, 0.5, 1)).toEqual([1, 0.5]);
  expect(projection(0, 90)(0.5, 0.5, 1)).toEqual([0.5, 0]);
  expect(dragged([170, 80], 40, 100)).toEqual([-170, 90]);
});
