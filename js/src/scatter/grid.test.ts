import { expect, test } from "vitest";
import { extentOf, gridFor } from "./grid";

test("panels fit their room, keep their shape and stay usable", () => {
  for (const height of [1, 0.4]) {
    for (const room of [290, 600, 1000, 1900]) {
      for (let count = 1; count <= 24; count++) {
        const grid = gridFor({ width: 1, height }, count, room, 480);
        expect(extentOf(grid).width).toBeLessThanOrEqual(room);
        expect(Math.abs(grid.height - height * grid.width)).toBeLessThanOrEqual(1);
        expect(grid.height).toBeLessThanOrEqual(480);
        expect(grid.width).toBeGreaterThanOrEqual(130);
      }
    }
  }
});
