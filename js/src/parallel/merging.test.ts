import { expect, test } from "vitest";
import { merged } from "./merging";

test("merging keeps all the ink, and a lone line keeps its place and its own", () => {
  const count = 100_001;
  const spread = (step: number) =>
    Float32Array.from({ length: count }, (_, i) => 100 + 300 * ((i * step) % 1));
  const [from, to] = [spread(0.7548776662), spread(0.569840291)];
  from[777] = to[777] = 3;
  const inks = Float64Array.from({ length: 2 * count }, (_, i) => (i % 2 ? i : 1));
  const result = merged(from, to, inks, 480);
  const total = (values: Float64Array, channel: number) =>
    values.reduce((sum, value, i) => sum + (i % 2 === channel ? value : 0), 0);
  expect(result.kept.length).toBeLessThanOrEqual(12_000);
  expect([total(result.inks, 0), total(result.inks, 1)]).toEqual([count, count ** 2]);
  const lone = 2 * result.kept.indexOf(777);
  expect([...result.inks.subarray(lone, lone + 2)]).toEqual([1, 2 * 777 + 1]);
});
