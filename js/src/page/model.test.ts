import { expect, test } from "vitest";
import { Store } from "../core/store";
import { type Saved, StoredModel } from "./model";

const fit = (scene: number, merged_into: number[]) => ({
  marks: 9,
  scene,
  records: 8,
  options: {},
  merged_into,
});
const SAVED: Saved = {
  state: { selected: [1, 2], beta: null, n_clusters: 3 },
  stored: [
    ["beta", [1, 10]],
    ["n_clusters", [2, 3]],
  ],
  first: [1, 1],
  fits: [fit(0, [0, 0]), fit(1, [0, 0, 0]), fit(2, [0, 1]), fit(3, [0, 1, 2])],
};

async function opened(): Promise<{ store: Store; blobs: number[] }> {
  const blobs: number[] = [];
  const model = new StoredModel(SAVED, async (blob) => {
    blobs.push(blob);
    return blob;
  });
  await model.start();
  return { store: new Store(model, new AbortController().signal, () => {}), blobs };
}

test("the latest request wins, the marks are read once, and the selection follows", async () => {
  const { store, blobs } = await opened();
  for (const changes of [{ n_clusters: 2 }, { n_clusters: 3 }, { beta: 1 }]) store.request(changes);
  await expect.poll(() => store.busy).toBe(false);
  expect(blobs).toEqual([9, 3, 8, 2, 1]);
  expect(["_scene", "beta", "selected"].map((key) => store.get(key))).toEqual([1, 1, [0]]);
});

test("a value that was not stored is refused", async () => {
  const { store } = await opened();
  store.request({ beta: 5 });
  await expect.poll(() => store.error).toContain("no stored fit");
  expect([store.get("beta"), store.get("_scene")]).toEqual([10, 3]);
});

test("a reader's name stays as β moves, and does not pass to other clusters", async () => {
  const fits = SAVED.fits.map((each, i) => ({ ...each, records: 10 + (i % 2) }));
  const saved = { ...SAVED, fits, state: { ...SAVED.state, names: {} } };
  const model = new StoredModel(saved, async (blob) => ({ _numbering: blob }));
  await model.start();
  const store = new Store(model, new AbortController().signal, () => {});
  store.set({ names: { 1: "Mine" } });
  const steps: [Record<string, number>, object][] = [
    [{ beta: 1 }, { 1: "Mine" }],
    [{ n_clusters: 2 }, {}],
    [{ n_clusters: 3 }, { 1: "Mine" }],
  ];
  for (const [changes, names] of steps) {
    store.request(changes);
    await expect.poll(() => store.busy).toBe(false);
    expect(store.get("names")).toEqual(names);
  }
});
