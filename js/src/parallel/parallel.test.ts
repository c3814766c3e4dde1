import { expect, test } from "vitest";
import type { AxisMarks } from "../scenes";
import { merged, rangeOf, rowsInside } from "./brushes";
import { plainColors } from "./color-tables";
import { splineAt, splinePoints } from "./curves";
import { abridged, layOut, wrapped } from "./geometry";
import { restingLayout } from "./layout";
import { LineRaster } from "./raster";
import { GAP, TOP } from "./scene";

const width = (text: string): number => 7 * text.length;
const wishes = { width: 300, height: 200, titles: ["a", "b"], labelWidth: 20, hasGaps: true };
const geometry = layOut(wishes, width);

function axisOf(name: string, shares: number[]): AxisMarks {
  return {
    name,
    axis: { title: name, kind: "number", scale: "linear", low: 0, high: 10, categories: [] },
    heights: Uint16Array.from(shares, (at) => (Number.isNaN(at) ? GAP : Math.round(at * TOP))),
    n_gaps: 0,
    constant: null,
    whole: false,
    two_values: null,
    levels: null,
  };
}

test("a brush holds its ends, and missing values only when asked", () => {
  const axes = [axisOf("a", [0, 0.3, 0.31, 1, Number.NaN])];
  const inside = (low: number | null, high: number | null, missing: boolean): number[] => [
    ...rowsInside(axes, [{ axis: "a", ranges: [[low, high]], missing }], null),
  ];
  expect(inside(null, 3, false)).toEqual([0, 1]);
  expect(inside(3, null, true)).toEqual([1, 2, 3, 4]);
  expect(inside(11, 12, false)).toEqual([]);
  expect(inside(-2, -1, false)).toEqual([]);
});

test("ranges are round, and join where they meet", () => {
  expect(rangeOf(axisOf("a", []), [0.123456, 1], 400)).toEqual([1.23, 10]);
  expect(
    merged(
      [
        [5, 6],
        [null, 2],
        [1, 3],
      ],
      0,
    ),
  ).toEqual([
    [null, 3],
    [5, 6],
  ]);
});

test("long titles wrap, then slant; many axes scroll", () => {
  expect(wrapped("bill_length_mm", 70, width)).toEqual(["bill_", "length_mm"]);
  expect(abridged("measurement 12", 63, width)).toBe("meas…t 12");
  const many = layOut({ ...wishes, titles: new Array(50).fill("a rather long title") }, width);
  expect(many.slanted).toBe(true);
  expect(many.gap).toBeGreaterThan(40);
  expect(many.width).toBeGreaterThan(49 * many.gap);
});

test("titles take three lines before they slant, and never the axes' room", () => {
  const title = "number_customer_service_calls";
  expect(wrapped(title, 100, width)).toEqual(["number_", "customer_", "service_calls"]);
  const [short, level, slanted] = ["a", title, "x".repeat(40)].map((each) =>
    layOut({ ...wishes, width: 990, titles: new Array(9).fill(each) }, width),
  );
  expect([level.slanted, slanted.slanted]).toEqual([false, true]);
  for (const { top, bottom } of [level, slanted])
    expect(bottom - top).toBe(short.bottom - short.top);
  expect(short.height).toBe(wishes.height);
});

test("a segment with a missing end stays straight among bent ones", () => {
  const moves = new Int16Array(4 * 3).fill(3277);
  const pairs = [{ first: 0, second: 1, opposed: false, moves }];
  const layout = restingLayout(
    geometry,
    [0, 1],
    [],
    [{ settings: { n_controls: 3 }, resolution: 1, pairs }],
  );
  const axes = [axisOf("a", [0, 0]), axisOf("b", [0, Number.NaN])];
  const points = splinePoints(layout, axes, 0, Uint32Array.of(0, 1));
  const [bent, broken] = splineAt(points, 0.5, new Float32Array(2));
  expect(bent).toBeCloseTo(geometry.bottom - 0.1 * (geometry.bottom - geometry.top), 2);
  expect(broken).toBeCloseTo((geometry.bottom + geometry.slot) / 2, 2);
});

test("lines added in batches give the picture of lines added at once", () => {
  const shares = (step: number): number[] => Array.from({ length: 90 }, (_, i) => (i * step) % 1);
  const drawing = {
    layout: restingLayout(geometry, [1, 0], [0], []),
    axes: [axisOf("a", shares(0.37)), axisOf("b", shares(0.61))],
    rows: Uint32Array.from({ length: 90 }, (_, i) => i),
    colors: plainColors([10, 20, 30]),
    opacity: null,
  };
  const [whole, stepped] = [new LineRaster(drawing, 1), new LineRaster(drawing, 1)];
  whole.add(90);
  while (!stepped.done) stepped.add(25);
  expect(whole.image.filter((byte, i) => i % 4 === 3 && byte > 0).length).toBeGreaterThan(5000);
  const apart = whole.image.filter(
    (byte, i) => i % 4 === 3 && Math.abs(byte - stepped.image[i]) > 2,
  );
  expect(apart.length).toBe(0);
});
