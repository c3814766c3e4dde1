import { expect, test } from "vitest";
import { besideDisc, thinned } from "./thinning";
import { dragged, projection } from "./turning";

test("thinning keeps the earlier of two boxes that touch", () => {
  const boxes = [0, 9, 10, 19, 30].map((x) => ({ x, y: 0, width: 10, height: 10 }));
  expect(thinned(boxes).map((box) => box.x)).toEqual([0, 10, 30]);
});

test("a label goes above its disc, or below if that is off the plot, or nowhere", () => {
  const [label, plot] = [
    { width: 20, height: 10 },
    { width: 100, height: 100 },
  ];
  expect(besideDisc({ x: 50, y: 50, radius: 4 }, label, plot, [])?.y).toBe(40);
  expect(besideDisc({ x: 50, y: 5, radius: 4 }, label, plot, [])?.y).toBe(15);
  const everywhere = [{ x: 50, y: 50, ...plot }];
  expect(besideDisc({ x: 50, y: 50, radius: 4 }, label, plot, everywhere)).toBeNull();
});

test("the near side follows the drag", () => {
  expect(projection(90, 0)(0.5, 0.5, 1)).toEqual([1, 0.5]);
  expect(projection(0, 90)(0.5, 0.5, 1)).toEqual([0.5, 0]);
  expect(dragged([170, 80], 40, 100)).toEqual([-170, 90]);
});
