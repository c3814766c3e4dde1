import { expect, test } from "vitest";
import { areaOf, type Glyph, polygonsOf, wedgeOf } from "./glyphs";
import { FrameBuffer, spriteOf } from "./sprites";

const DISC: Glyph = { radius: 6, shape: 0, tilt: null, ellipse: null };

test.each([...Array(10).keys()])("shape %i inks the area of the disc", (shape) => {
  const colors = spriteOf(polygonsOf({ ...DISC, shape })).cover.reduce((sum, cover) => sum + cover);
  expect(colors / (36 * Math.PI)).toBeCloseTo(1, 1);
});

test("a quarter turn points right, and a positive xy leans up to the right", () => {
  const [x, y] = polygonsOf({ ...DISC, tilt: 0.25 })[1][1];
  expect(x).toBeGreaterThan(10 * Math.abs(y));
  const [outline] = polygonsOf({ ...DISC, ellipse: [0.6, 0.3, 0.6] }, 0);
  expect(areaOf(outline)).toBeCloseTo(36 * Math.PI * (0.36 - 0.09));
  const [tip] = outline.toSorted((a, b) => Math.hypot(...b) - Math.hypot(...a));
  expect(tip[0]).toBeCloseTo(-tip[1]);
});

test("lit marks do not add up, and none wraps round an edge", () => {
  const sheet = new FrameBuffer(20, 20);
  for (const opacity of [0.2, 0.4, 0.2]) {
    sheet.strongest(spriteOf(polygonsOf(DISC)), 0, 10, [9, 9, 9], opacity);
  }
  expect(sheet.image[4 * 200 + 3]).toBe(102);
  expect(sheet.image[4 * 199 + 3]).toBe(0);
});

test.each([...Array(10).keys()])("the slices of shape %i add up to it", (shape) => {
  const [outline] = polygonsOf({ ...DISC, shape });
  const cuts = [0, 0.01, 0.3, 0.5, 1];
  const areas = cuts.slice(1).map((end, i) => areaOf(wedgeOf(outline, cuts[i], end)));
  expect(areas.reduce((sum, area) => sum + area)).toBeCloseTo(36 * Math.PI, 2);
  if (shape === 0) expect(areas[1] / (36 * Math.PI)).toBeCloseTo(0.29, 3);
});
