import { describe, expect, test } from "vitest";
import { Raster } from "../points/raster";
import type { AxisScene } from "../scenes";
import { logStops } from "./controls";
import { roundShares } from "./legend";
import { membershipOf } from "./memberships";
import { afterClick, afterKey } from "./selection";
import { type Model, Store } from "./store";
import { ticksOf } from "./ticks";
import { toPixels, toScreen, viewportOf } from "./viewport";
import { decode } from "./wire";

test("a buffer is read at its own offset and length", () => {
  const bytes = Uint8Array.of(9, 1, 0, 2, 1, 9);
  const wire = { a: [{ dtype: "uint16", shape: [2], buffer: new DataView(bytes.buffer, 1, 4) }] };
  expect(decode(wire)).toEqual({ a: [Uint16Array.of(1, 258)] });
});

test("memberships add up over clusters and spread over groups", () => {
  const values = new Uint8Array(64);
  values.set([10, 200], 0);
  values.set([5, 100], 32);
  const matrix = { cluster: Uint16Array.of(4, 7), tile: Uint32Array.of(0, 0), values };
  expect([...membershipOf({ ...matrix, group_starts: null }, [4], 3)]).toEqual([10, 200, 0]);
  const grouped = { ...matrix, group_starts: Uint8Array.of(0b101) };
  expect([...membershipOf(grouped, [4, 7], 3)]).toEqual([15, 15, 255]);
});

test("overlapping marks keep their own opacity", () => {
  const still = { scaleX: 1, scaleY: 1, offsetX: 0, offsetY: 0, counts: null };
  const raster = new Raster(9, 1, { x: [2, 2, 3, 20], y: [0, 0, 0, 0], ...still }, () => 1.5);
  const alpha = raster.opacityImage([0, 0, 0], [100, 100, 40, 255]).filter((_, i) => i % 4 === 3);
  expect([...alpha]).toEqual([0, 100, 100, 40, 40, 0, 0, 0, 0]);
  expect([raster.markNear(4.5, 0.5, 1), raster.markNear(8, 0.5, 1)]).toEqual([2, -1]);
});

test("the viewport has one scale for both directions", () => {
  const view = viewportOf({ width: 1, height: 0.5 }, 400, 200, { k: 2, x: -30, y: -10 });
  const [[x0, y0], [x1, y1]] = [toPixels(view, 0, 0), toPixels(view, 0.3, 0.3)];
  expect(x1 - x0).toBeCloseTo(y0 - y1);
  expect(toScreen(view, x1, y1).map((v) => v.toFixed(9))).toEqual(["0.300000000", "0.300000000"]);
});

describe("tick labels", () => {
  const labels = (scale: AxisScene["scale"], low: number, high: number) =>
    ticksOf(
      { title: "", kind: "number", categories: [], constant: 1, scale, low, high },
      0,
      1,
      4,
    ).map((tick) => tick.label);
  test("tell huge and tiny values apart", () => {
    expect(labels("linear", 1e12, 1e12 + 4)[1]).toBe("1,000,000,000,001");
    expect(labels("linear", 0, 4e-12)).toEqual(["0", "1e-12", "2e-12", "3e-12", "4e-12"]);
  });
  test("share one format", () => {
    expect(labels("log", 5e3, 2e7)).toEqual(["1e4", "1e5", "1e6", "1e7"]);
    expect(labels("log", 5e-7, 2e-3)).toEqual(["1e-6", "1e-5", "1e-4", "1e-3"]);
  });
  test("are powers of ten on logarithmic axes", () => {
    expect(labels("log", 0.5, 2000)).toEqual(["1", "10", "100", "1,000"]);
    expect(labels("symlog", -20, 200)).toEqual(["−10", "−1", "0", "1", "10", "100"]);
  });
});

test("round values for the β slider and the area legend", () => {
  expect(logStops(1, 1e4)).toEqual(expect.arrayContaining([1, 100, 200, 1000, 1e4]));
  expect(roundShares(0.13)).toEqual([0.005, 0.02, 0.1]);
});

test("clicks and arrows", () => {
  expect([afterClick([1], 2, false), afterClick([1], 2, true)]).toEqual([[2], [1, 2]]);
  expect([afterClick([1], 1, false), afterClick([1, 2], 1, true)]).toEqual([[], [2]]);
  const marks = [0, 1, 2].map((cluster) => ({ cluster, x: cluster, y: -cluster }));
  const reached = ["ArrowRight", "ArrowLeft", "ArrowUp", "a"].map((key) => afterKey(marks, 0, key));
  expect(reached.map((mark) => mark?.cluster)).toEqual([1, 2, 1, undefined]);
});

test("one request is in flight, the latest wins, and no listener outlives the view", async () => {
  const state: Record<string, unknown> = {};
  const listeners = new Map<string, () => void>();
  const sent: unknown[] = [];
  const model: Model = {
    get: (key) => state[key],
    set: (key, value) => Object.assign(state, { [key]: value }),
    save_changes: () => sent.push(state.beta),
    on: (event, listener) => listeners.set(event, listener),
    off: (event) => listeners.delete(event),
    send: () => {},
  };
  const ending = new AbortController();
  const store = new Store(model, ending.signal, () => {});
  const reply = async () => {
    state._reply = { token: state._request, error: null };
    await listeners.get("change:_reply")?.();
  };
  for (const beta of [1, 2, 3]) store.request({ beta });
  expect([sent, store.get("beta")]).toEqual([[1], 3]);
  await reply();
  expect([sent, store.busy]).toEqual([[1, 3], true]);
  await reply();
  expect(store.busy).toBe(false);
  ending.abort();
  expect(listeners.size).toBe(0);
});
