import { expect, test } from "vitest";
import { type Box, type Label, placeLabels } from "../points/labels";
import { N_CORNERS, type Point, placeCounts } from "./counts";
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

test("counts leave a crossing, and are left out where there is no room", () => {
  const steps = Array.from({ length: N_CORNERS }, (_, i) => 10 * i);
  const curves = [steps.map((x): Point => [x, 120]), steps.map((y): Point => [120, y])];
  const size = { width: 20, height: 10 };
  const plot = { width: 240, height: 240 };
  expect(placeCounts([curves[0]], [size], [], plot)).toEqual([{ x: 120, y: 120, ...size }]);
  const [first, second] = placeCounts(curves, [size, size], [], plot) as Box[];
  expect([first.x, first.y, second.x, second.y]).toEqual([100, 120, 120, 100]);
  expect(placeCounts(curves, [size, size], [{ x: 120, y: 120, ...plot }], plot)).toEqual([
    null,
    null,
  ]);
});

test("the near side follows the drag", () => {
  expect(projection(90, 0)(0.5, 0.5, 1)).toEqual([1, 0.5]);
  expect(projection(0, 90)(0.5, 0.5, 1)).toEqual([0.5, 0]);
  expect(dragged([170, 80], 40, 100)).toEqual([-170, 90]);
});
